package dev.gcscache.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.MetadataCodec;
import dev.gcscache.fake.FakeBucket;
import dev.gcscache.fake.FakeGcs;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.params.provider.Arguments;

/** A bucket on a fake server of its own, or a folder, whose objects a test reads and writes without the plugin. */
public final class TestStore implements AutoCloseable {
    /** The two stores. */
    public enum Type {
        BUCKET,
        FOLDER
    }

    private static final String BUCKET = "cache";

    /** The files in a folder that are not objects. */
    private static final String FOLDER_LOCK = ".gcs-cache/lock";

    private static final String FOLDER_TIMES = ".gcs-cache/used/";

    private final Path root;
    private final FakeGcs server;
    private int machines;

    /** Keeps the folder and the workspaces below the root. */
    public TestStore(Type type, Path root) {
        this.root = root;
        server = type == Type.BUCKET ? FakeGcs.start() : null;
        if (server != null) {
            server.createBucket(BUCKET);
        }
    }

    /** Each store with each compression, as arguments of a test. */
    public static Stream<Arguments> withEachCompression() {
        return Stream.of(Type.values())
                .flatMap(type -> Stream.of("gzip", "zstd", "none").map(compression -> Arguments.of(type, compression)));
    }

    /** Another machine that uses this store. */
    public Workspace machine() throws IOException {
        Workspace workspace = new Workspace(root.resolve("machine" + ++machines));
        return server == null ? workspace.on(folder()) : workspace.on(server, BUCKET);
    }

    /** Only a bucket has one. */
    public FakeGcs server() {
        return requireNonNull(server);
    }

    public FakeBucket bucket() {
        return server().bucket(BUCKET);
    }

    private Path folder() {
        return root.resolve("store");
    }

    public List<String> names() throws IOException {
        return namesAndTimes().stream()
                .filter(name -> !name.startsWith(FOLDER_TIMES))
                .toList();
    }

    private List<String> namesAndTimes() throws IOException {
        if (server != null) {
            return List.copyOf(bucket().names());
        }
        return Trees.contents(folder()).entrySet().stream()
                .filter(name -> !name.getValue().equals("directory"))
                .map(Map.Entry::getKey)
                .filter(name -> !name.equals(FOLDER_LOCK))
                .toList();
    }

    /** Without the archives of versions and staged parts, whose names are random. */
    public List<String> classicNames() throws IOException {
        return names().stream().filter(name -> !Coordinates.isWrittenOnce(name)).toList();
    }

    /** The archives that the entry's versions own, those of the latest first. */
    public List<String> archives(String branch) throws IOException {
        Coordinates at = new Coordinates("shop", branch, "deps");
        return MetadataCodec.read(get(at.metadata())).versions().stream()
                .flatMap(version -> version.objects(at).stream())
                .toList();
    }

    /** Null when there is no such object. */
    public byte[] find(String name) throws IOException {
        return names().contains(name) ? get(name) : null;
    }

    public void remove(String name) throws IOException {
        if (server != null) {
            bucket().remove(name);
        } else {
            Files.delete(FileNames.resolve(folder(), name));
        }
    }

    /** Moves every time of the objects whose names contain the text into the past, those inside metadata too. */
    public void backdate(String text, Duration age) throws IOException {
        for (String name :
                namesAndTimes().stream().filter(name -> name.contains(text)).toList()) {
            if (name.contains("/metadata/") && new String(get(name), UTF_8).contains("lastUsed")) {
                put(
                        name,
                        MetadataCodec.write(MetadataCodec.read(get(name))
                                .changing(version ->
                                        version.usedAt(version.lastUsed().minus(age)))));
            }
            if (server != null) {
                bucket().backdate(name, age);
            } else {
                Path file = folder().resolve(name);
                Files.setLastModifiedTime(
                        file,
                        FileTime.from(
                                Files.getLastModifiedTime(file).toInstant().minus(age)));
            }
        }
    }

    /** Something for each object that changes whenever the object is written. */
    public Map<String, Object> versions() throws IOException {
        Map<String, Object> versions = new TreeMap<>();
        for (String name : names()) {
            versions.put(
                    name,
                    server != null
                            ? bucket().object(name).generation()
                            : Files.readAttributes(FileNames.resolve(folder(), name), "unix:ino,ctime"));
        }
        return versions;
    }

    public byte[] get(String name) throws IOException {
        return server != null ? bucket().get(name) : Files.readAllBytes(FileNames.resolve(folder(), name));
    }

    public void put(String name, byte[] bytes) throws IOException {
        if (server != null) {
            bucket().put(name, bytes);
        } else {
            Path file = FileNames.resolve(folder(), name);
            Files.createDirectories(file.getParent());
            Files.write(file, bytes);
        }
    }

    /** Puts every file of a zip in the test resources. */
    public void putAll(String resource) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream(resource), UTF_8)) {
            for (ZipEntry object = zip.getNextEntry(); object != null; object = zip.getNextEntry()) {
                put(object.getName(), zip.readAllBytes());
            }
        }
    }

    @Override
    public void close() {
        if (server != null) {
            server.close();
        }
    }
}
