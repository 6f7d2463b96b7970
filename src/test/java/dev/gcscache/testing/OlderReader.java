package dev.gcscache.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Looks at an entry as the npm tool does: through the classic fields and names alone. */
public final class OlderReader {
    /** An object's bytes, or null. */
    @FunctionalInterface
    public interface Store {
        byte[] find(String name) throws IOException;
    }

    private OlderReader() {}

    /**
     * The checksum that the entry shows, having asserted that the classic names hold that version.
     *
     * @param others names that a reader might also ask for, and under which it must then find no archive
     */
    public static Optional<String> checksumIn(Store store, String app, String entry, String... others)
            throws IOException {
        byte[] bytes = store.find(app + "/metadata/" + entry + ".json");
        JsonNode metadata;
        try {
            metadata = Json.parse(bytes == null ? "" : new String(bytes, UTF_8));
        } catch (Json.MalformedException noEntry) {
            return Optional.empty();
        }
        String prefix = app + "/content/" + entry + "/";
        List<String> archives = new ArrayList<>(
                Stream.of(others).map(name -> prefix + name + ".tar.gz").toList());
        assertThat(metadata.path("contents")).isNotEmpty();
        for (JsonNode content : metadata.path("contents")) {
            String name = content.path("name").asText();
            String object = prefix
                    + switch (content.path("compression").asText()) {
                        case "gzip" -> name + ".tar.gz";
                        case "zstd" -> name + ".tar.zst";
                        default -> ".gcs-cache/index/" + name + "/index.jsonl.gz";
                    };
            archives.remove(object);
            byte[] described = assertHolds(store, object, content);
            if (!metadata.path("compressed").asBoolean()) {
                assertFiles(store, prefix + name + "/", described);
            }
        }
        for (String archive : metadata.path("compressed").asBoolean() ? archives : List.<String>of()) {
            assertThat(store.find(archive)).as(archive).isNullOrEmpty();
        }
        return Optional.of(metadata.path("checksum").asText());
    }

    private static void assertFiles(Store store, String prefix, byte[] index) throws IOException {
        try (JsonParser lines = Json.parser(new GZIPInputStream(new ByteArrayInputStream(index)))) {
            for (Optional<ObjectNode> line = Json.next(lines); line.isPresent(); line = Json.next(lines)) {
                if (line.get().has("crc32c")) {
                    assertHolds(store, prefix + line.get().path("path").asText(), line.get());
                }
            }
        } catch (Json.MalformedException e) {
            throw new AssertionError(e);
        }
    }

    private static byte[] assertHolds(Store store, String object, JsonNode declared) throws IOException {
        byte[] bytes = store.find(object);
        assertThat(bytes).as(object).isNotNull();
        assertThat(Hashes.encodeCrc(Hashes.crc32c(bytes, bytes.length)))
                .as(object)
                .isEqualTo(declared.path("crc32c").asText());
        return bytes;
    }
}
