package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The npm tool, gsutil and the plugin of format version 1 share a store with us. */
class OlderToolsTest extends VersionFixture {
    private static final String CLASSIC = "shop/content/main/deps/out.tar.gz";

    @ParameterizedTest
    @CsvSource({"BUCKET,gzip", "BUCKET,zstd", "FOLDER,gzip", "FOLDER,zstd"})
    void anEntryOfFormat1StaysAsAVersion(TestStore.Type type, String cache) throws IOException {
        open(type);
        store.putAll("/format-1.zip");

        writer("A").set("cacheName", cache).store();

        FrozenSample.assertLoadsWhole(FrozenSample.reader(store, cache, "v1"), "{}\n");
        assertThat(loaded(machine("A").set("cacheName", cache))).isEqualTo("A");
        assertThat(shownToOlderReaders("main/" + cache)).isEqualTo("A");
        assertThat(store.classicNames())
                .filteredOn(name -> name.startsWith("shop/content/main/" + cache))
                .containsExactly("shop/content/main/" + cache + "/out.tar.gz");
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void aStoreByTheOlderPluginIsWhatWeLoad(TestStore.Type type, String cache) throws IOException {
        open(type);
        for (String checksum : List.of("v1", "v2")) {
            FrozenSample.reader(store, cache, checksum)
                    .write("out/tree/f", checksum)
                    .write("one.json", checksum)
                    .set("directories", "out/tree", "one:one.json")
                    .store();
        }

        store.putAll("/format-1.zip");

        FrozenSample.assertLoadsWhole(FrozenSample.reader(store, cache, "v1"), "{}\n");
        FrozenSample.assertLoadsWhole(store.machine().set("cacheName", cache), "{}\n");
        assertThat(FrozenSample.reader(store, cache, "v2").load().hit()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,named,", "FOLDER,named,", "BUCKET,by-value,v42", "FOLDER,by-value,v42"})
    void aStoreByTheNpmToolIsWhatWeLoad(TestStore.Type type, String cache, String checksum) throws IOException {
        open(type);
        Workspace ours =
                machine(checksum).set("app", "my-app").set("cacheName", cache).set("directories", "directory1");
        ours.write("directory1/a.txt", "ours").store();

        store.putAll("/cli-bucket.zip");

        Workspace fresh =
                machine(checksum).set("app", "my-app").set("cacheName", cache).set("directories", "directory1");
        // With a checksum, a checkout that is up to date does not ask the store.
        for (Workspace reader : checksum == null ? List.of(fresh, ours) : List.of(fresh)) {
            assertThat(reader.load().hit()).isTrue();
            assertThat(reader.log().warnings()).isEmpty();
            assertThat(reader.path("directory1/a.txt")).hasContent("one");
        }
    }

    @ParameterizedTest
    @EnumSource
    void deletingTheMetadataDropsEveryVersion(TestStore.Type type) throws IOException {
        open(type);
        storeEach("A", "B");

        store.remove(METADATA);

        assertThat(hits("A", "B")).isEmpty();
        assertThat(loaded(machine(null))).isNull();
        storeEach("C");
        assertThat(hits("A", "B", "C")).containsExactly("C");
        assertThat(shownToOlderReaders("main/deps")).isEqualTo("C");
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,BUCKET,release/2", "BUCKET,FOLDER,main", "FOLDER,BUCKET,main", "FOLDER,FOLDER,next"})
    void copyingItsObjectsMovesACacheWithAllVersions(TestStore.Type from, TestStore.Type to, String branch)
            throws IOException {
        open(from);
        storeEach("A", "B");
        try (TestStore source = store) {
            store = new TestStore(to, temp.resolve("copy"));
            for (String name : source.names()) {
                store.put(name.replace("/main/", "/" + branch + "/"), source.get(name));
            }
        }
        assertThat(shownToOlderReaders(branch + "/deps")).isEqualTo("B");
        assertThat(loaded(machine("A").set("branch", branch))).isEqualTo("A");

        writer("C").set("branch", branch).set("keepVersions", "2").store();

        assertThat(loaded(machine("B").set("branch", branch))).isEqualTo("B");
        assertThat(versionObjects()).hasSize(2).containsExactlyInAnyOrderElementsOf(store.archives(branch));
    }

    /** Only a composed object lacks an MD5. The second store copies the first one's archive. */
    @ParameterizedTest
    @CsvSource({"1,false", "4000000,false", "4300000,true"})
    void anArchiveOfOnePartHasAnMd5(int size, boolean composed) throws IOException {
        open(TestStore.Type.BUCKET);
        Workspace writer = writer("A");
        Files.write(writer.path("out/f"), Trees.noise(size, 1));

        for (String checksum : List.of("A", "B")) {
            writer.set("checksumValue", checksum).store();

            assertThat(store.bucket().object(CLASSIC).componentCount() > 0).isEqualTo(composed);
            assertThat(shownToOlderReaders("main/deps")).isEqualTo(checksum);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "publicRead,,false",
        ",publicRead,false",
        "publicRead,private,false",
        "publicRead,publicRead,true",
        ",,true"
    })
    void aHitRewritesTheMetadataOnlyWithTheSameAcl(String stored, String loading, boolean rewritten)
            throws IOException {
        open(TestStore.Type.BUCKET);
        writer("A").set("predefinedAcl", stored).store();
        store.backdate("", Duration.ofDays(2));
        store.server().clearRequests();

        assertThat(loaded(machine("A").set("predefinedAcl", loading))).isEqualTo("A");

        assertThat(store.server().requests(RequestRecord.Kind.UPLOAD))
                .hasSize(rewritten ? 1 : 0)
                .allSatisfy(
                        write -> assertThat(write.query().get("predefinedAcl")).isEqualTo(stored));
        assertThat(store.names())
                .hasSize(3)
                .allSatisfy(name -> assertThat(store.bucket().object(name).customTime())
                        .isAfter(Instant.now().minus(Duration.ofHours(1))));
    }
}
