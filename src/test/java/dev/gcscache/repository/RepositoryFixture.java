package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.testing.TestStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A store, and views of the repository's entry in it. */
abstract class RepositoryFixture {
    static final Coordinates MAIN = new Coordinates("shop", "main", "maven-repository");
    static final String A = "org/a/1/a-1.jar";
    static final String B = "org/b/1/b-1.jar";
    static final String C = "org/c/1/c-1.jar";
    static final String VERSIONS = "org/a/maven-metadata-central.xml";

    @TempDir
    Path temp;

    TestStore store;

    @BeforeEach
    void open() {
        store = new TestStore(type(), temp);
    }

    @AfterEach
    void close() {
        store.close();
    }

    TestStore.Type type() {
        return TestStore.Type.BUCKET;
    }

    CiMachine machine() throws IOException {
        return new CiMachine(store);
    }

    /** What an empty machine gets. */
    List<String> restored() throws IOException {
        return machine().restore().files();
    }

    List<String> layers() throws IOException {
        return store.names().stream().filter(name -> name.endsWith(".layer")).toList();
    }

    long layerBytes() throws IOException {
        long sum = 0;
        for (String layer : layers()) {
            sum += store.get(layer).length;
        }
        return sum;
    }

    static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    static byte[] jar() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            ZipEntry entry = new ZipEntry("A.class");
            entry.setTime(0);
            zip.putNextEntry(entry);
            zip.write(noise(500));
        }
        return bytes.toByteArray();
    }

    static byte[] gzip() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(noise(500));
        }
        return bytes.toByteArray();
    }

    /** Changes each line of main's index. */
    void editIndex(UnaryOperator<String> edit) throws IOException {
        ObjectNode json = (ObjectNode) new ObjectMapper().readTree(store.get(MAIN.metadata()));
        ObjectNode fields = json.withObjectProperty("repository");
        byte[] packed = Base64.getDecoder().decode(fields.path("index").get(0).asText());
        String index = new String(new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes(), UTF_8);
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(edited)) {
            out.write(index.lines().map(edit).collect(Collectors.joining("\n")).getBytes(UTF_8));
        }
        fields.putArray("index").add(Base64.getEncoder().encodeToString(edited.toByteArray()));
        fields.path("layers")
                .forEach(layer -> ((ObjectNode) layer)
                        .put("lastUsed", Instant.now().minus(Duration.ofDays(2)).toString()));
        store.put(MAIN.metadata(), json.toString().getBytes(UTF_8));
    }

    void letPass(Duration time) throws IOException {
        editIndex(line -> {
            String[] fields = line.split("\t", -1);
            fields[5] = Long.toString(Long.parseLong(fields[5]) - time.toSeconds());
            return String.join("\t", fields);
        });
    }
}
