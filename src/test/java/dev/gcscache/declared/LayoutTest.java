package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The objects that a store leaves, and the writes that it takes. */
class LayoutTest {
    private static final String EACH = "dev.gcscache.testing.TestStore#withEachCompression";
    private static final String METADATA = "shop/metadata/main/deps.json";
    private static final String CONTENT = "shop/content/main/deps/";

    @TempDir
    Path temp;

    private TestStore store;
    private Workspace writer;

    private void open(TestStore.Type type, String compression) throws IOException {
        store = new TestStore(type, temp);
        writer = store.machine()
                .set("compression", compression)
                .set("directories", "out:target/web")
                .write("target/web/a.txt", "one")
                .write("target/web/sub/b.txt", "three");
    }

    @AfterEach
    void close() {
        store.close();
    }

    /** The object that the metadata describes, and then those of the files. */
    private static List<String> objects(String compression, String name, String... files) {
        return switch (compression) {
            case "gzip" -> List.of(CONTENT + name + ".tar.gz");
            case "zstd" -> List.of(CONTENT + name + ".tar.zst");
            default ->
                Stream.concat(
                                Stream.of(CONTENT + ".gcs-cache/index/" + name + "/index.jsonl.gz"),
                                Stream.of(files).map(file -> CONTENT + name + "/" + file))
                        .toList();
        };
    }

    private void assertHoldsOnly(List<String> objects) throws IOException {
        Set<String> expected = new HashSet<>(objects);
        expected.add(METADATA);
        expected.addAll(store.archives("main"));
        assertThat(store.names()).containsExactlyInAnyOrderElementsOf(expected);
    }

    private JsonNode metadata() throws Exception {
        return Json.parse(store.get(METADATA));
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void writesTheDocumentedObjectsAndFields(TestStore.Type type, String compression) throws Exception {
        open(type, compression);
        writer.set("checksumValue", "v1").store();

        List<String> objects = objects(compression, "out", "a.txt", "sub/b.txt");
        assertHoldsOnly(objects);
        byte[] described = store.get(objects.get(0));
        CRC32C crc = new CRC32C();
        crc.update(described);
        String encoded = Base64.getEncoder()
                .encodeToString(
                        ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
        ObjectNode metadata = (ObjectNode) metadata();
        assertThat(Instant.parse(metadata.path("created").asText())).isAfter(Instant.EPOCH);
        String id = metadata.at("/writers/0").asText();
        if (!compression.equals("none")) {
            ObjectNode version = (ObjectNode) metadata.at("/versions/0");
            assertThat(Instant.parse(version.remove("lastUsed").asText())).isAfter(Instant.EPOCH);
            assertThat(version.remove("id").asText()).isEqualTo(id);
            assertThat(version)
                    .isEqualTo(metadata.deepCopy()
                            .retain("checksum", "compressed", "all", "created", "platform", "native", "contents"));
            assertThat(metadata.remove("keepVersions").asInt()).isEqualTo(10);
            assertThat(metadata.remove("versions")).hasSize(1);
            assertThat(store.get(objects.get(0).replace("/out.", "/.gcs-cache/version-" + id + "-out.")))
                    .isEqualTo(described);
        }
        metadata.remove(List.of("created", "inputs", "writers"));
        ((ObjectNode) metadata.at("/contents/0")).remove(List.of("fingerprint", "digest"));
        String expected = """
                {"checksum": "v1", "compressed": %s, "all": false, "formatVersion": 1, "cacheName": "deps",
                 "platform": "linux-x64", "native": false,
                 "contents": [{"name": "out", "path": "target/web", "compression": "%s",
                 "size": %s, "crc32c": "%s", "files": 2, "unpackedSize": 8, "entries": 4}]}
                """;
        assertThat(metadata)
                .isEqualTo(Json.parse(
                        expected.formatted(!compression.equals("none"), compression, described.length, encoded)));
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void storesAModuleAsAll(TestStore.Type type, String compression) throws Exception {
        open(type, compression);
        writer.set("directories").store();
        assertHoldsOnly(objects(compression, "__all__", "target/web/a.txt", "target/web/sub/b.txt"));
        assertThat(metadata().path("all").asBoolean()).isTrue();
        assertThat(metadata().has("checksum")).isFalse();
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void droppingANameRemovesItsObjects(TestStore.Type type, String compression) throws IOException {
        open(type, compression);
        writer.write("package.json", "{}")
                .set("directories", "out:target/web", "out2:package.json")
                .store();
        writer.set("directories", "out2:package.json").store();
        assertHoldsOnly(objects(compression, "out2", "package.json"));
    }

    @ParameterizedTest
    @EnumSource
    void switchingCompressionRemovesTheOldObjects(TestStore.Type type) throws IOException {
        open(type, "gzip");
        for (String compression : List.of("gzip", "zstd", "none", "gzip", "none", "zstd", "gzip")) {
            writer.set("compression", compression).store();
            assertHoldsOnly(objects(compression, "out", "a.txt", "sub/b.txt"));
        }
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void storingTheSameTreeWritesNothing(TestStore.Type type, String compression) throws IOException {
        open(type, compression);
        writer.store();
        Map<String, Object> before = store.versions();
        Workspace other = store.machine().set("compression", compression).set("directories", "out:target/web");
        other.load();
        for (Workspace machine : List.of(writer, other)) {
            machine.store();
            assertThat(machine.log().text()).contains("already stored, 2 files");
            assertThat(store.versions()).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void aNewChecksumForTheSameTreeUploadsOnlyMetadata(String compression) throws Exception {
        open(TestStore.Type.BUCKET, compression);
        writer.set("checksumValue", "v1").store();
        store.server().clearRequests();
        writer.set("checksumValue", "v2").store();
        assertThat(store.server().requests(RequestRecord.Kind.UPLOAD))
                .extracting(RequestRecord::object)
                .containsOnly(METADATA);
        assertThat(metadata().path("checksum").asText()).isEqualTo("v2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void storesAChangeThatKeepsSizeAndTime(String compression) throws IOException {
        open(TestStore.Type.FOLDER, compression);
        writer.store();
        FileTime time = Files.getLastModifiedTime(writer.path("target/web/a.txt"));
        Files.setLastModifiedTime(writer.write("target/web/a.txt", "two").path("target/web/a.txt"), time);
        writer.store();
        Workspace reader = store.machine();
        reader.load();
        assertThat(reader.path("target/web/a.txt")).hasContent("two");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void publishesOnceTheContentIsThereAndFillsTheClassicNamesLast(String compression) throws IOException {
        open(TestStore.Type.BUCKET, compression);
        writer.store();
        String old = store.archives("main").get(0);
        store.server().clearRequests();
        writer.write("target/web/a.txt", "changed").store();

        List<String> expected = new ArrayList<>(
                compression.equals("none")
                        ? List.of("UPLOAD " + METADATA)
                        : List.of("UPLOAD " + store.archives("main").get(0), "UPLOAD " + METADATA, "DELETE " + old));
        objects(compression, "out", "a.txt")
                .forEach(name -> expected.add((compression.equals("none") ? "UPLOAD " : "COPY ") + name));
        expected.add("UPLOAD " + METADATA);
        assertThat(writes())
                .map(request -> request.kind() + " " + request.object())
                .isEqualTo(expected);
        assertThat(store.bucket().object(METADATA).cacheControl()).contains("no-store");
    }

    private List<RequestRecord> writes() {
        Set<RequestRecord.Kind> kinds = Set.of(
                RequestRecord.Kind.UPLOAD,
                RequestRecord.Kind.COMPOSE,
                RequestRecord.Kind.COPY,
                RequestRecord.Kind.DELETE);
        return store.server().requests().stream()
                .filter(request -> kinds.contains(request.kind()))
                .toList();
    }

    @Test
    void namesFollowThePrefixAppAndDefaultBranch() throws IOException {
        open(TestStore.Type.BUCKET, "");
        writer.set("bucketUrl", store.bucket().url() + "/team/")
                .set("app", "web")
                .set("branch")
                .set("skipCompress", "true")
                .set("directories", "./target/web/sub/")
                .store();
        assertThat(store.names())
                .containsExactlyInAnyOrder(
                        "team/web/metadata/unknown-branch/deps.json",
                        "team/web/content/unknown-branch/deps/target/web/sub/b.txt",
                        "team/web/content/unknown-branch/deps/.gcs-cache/index/target/web/sub/index.jsonl.gz");
    }
}
