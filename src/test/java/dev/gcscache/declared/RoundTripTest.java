package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.Overwrite;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What one machine stores, another loads. */
class RoundTripTest {
    private static final String EACH = "dev.gcscache.testing.TestStore#withEachCompression";

    @TempDir
    Path temp;

    private TestStore store;
    private Workspace writer;
    private Workspace reader;

    private void open(TestStore.Type type, String compression, String... directories) throws IOException {
        store = new TestStore(type, temp);
        writer = store.machine().set("compression", compression).set("directories", directories);
        reader = store.machine().set("directories", directories);
    }

    @AfterEach
    void close() {
        store.close();
    }

    private void assertRestored(String from, String to) throws IOException {
        assertThat(Trees.snapshot(reader.path(to))).isNotEmpty().isEqualTo(Trees.snapshot(writer.path(from)));
    }

    private void storeAndLoad() {
        writer.store();
        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
        assertThat(writer.log().warnings()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void keepsNamedDirectories(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "node_modules", "out:./target/web", "./a/b/");
        List<String> paths = List.of("node_modules", "target/web", "a/b");
        for (String path : paths) {
            Trees.sample(writer.path(path), "v" + path.length());
        }
        storeAndLoad();
        for (String path : paths) {
            assertRestored(path, path);
        }
        assertThat(reader.module().toFile().list()).containsExactlyInAnyOrder("node_modules", "target", "a");
        assertThat(reader.log().text())
                .matches("\\[INFO] deps: hit, restored 18 files, .* from .*shop/metadata/main/deps.json");
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void keepsASingleFile(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "manifest:web/package.json", "empty");
        writer.write("web/package.json", "{}").write("empty", "");
        Overwrite older = Overwrite.of(reader.write("web/package.json", "older").path("web/package.json"));
        storeAndLoad();
        older.assertRestored(writer.path("web/package.json"));
        assertRestored("empty", "empty");
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void keepsAnEmptyDirectory(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "out");
        Files.createDirectory(writer.path("out"));
        writer.store();
        assertThat(reader.load().hit()).isTrue();
        assertThat(writer.log().warnings()).singleElement().asString().contains("holds no file");
        assertRestored("out", "out");
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void mergesAWholeModuleWhateverTheLoadNames(TestStore.Type type, String compression) throws IOException {
        open(type, compression);
        Trees.sample(writer.module(), "1");
        reader.set("directories", "elsewhere").set("restoreMode", "replace").write("pom.xml", "mine");
        storeAndLoad();
        Map<String, String> restored = Overwrite.timeless(Trees.snapshot(reader.module()));
        Map<String, String> stored = Overwrite.timeless(Trees.snapshot(writer.module()));
        restored.keySet().removeAll(Set.of("", "pom.xml"));
        stored.remove("");
        assertThat(restored).isEqualTo(stored);
        assertThat(reader.path("pom.xml")).hasContent("mine");
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void keepsAFileOfSeveralParts(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "out");
        writer.write("out/small", "small");
        Files.write(writer.path("out/large"), Trees.noise((9 << 20) + 17, 1));
        storeAndLoad();
        assertRestored("out", "out");
        assertThat(store.names()).noneMatch(name -> name.contains("/staging/"));
        if (type == TestStore.Type.BUCKET) {
            String largest = Collections.max(
                    store.names(),
                    Comparator.comparing(name -> store.bucket().object(name).size()));
            assertThat(store.bucket().object(largest).componentCount()).isEqualTo(3);
        }
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void loadsToThePathsAskedFor(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "out:target/web", "manifest:package.json", "unwanted");
        Trees.sample(writer.path("target/web"), "1");
        writer.write("package.json", "{}").write("unwanted/a", "a");
        reader.set("directories", "out:some/other/place", "manifest:some/copy.json");
        storeAndLoad();
        assertRestored("target/web", "some/other/place");
        assertRestored("package.json", "some/copy.json");
        assertThat(reader.module().toFile().list()).containsExactly("some");
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void withoutDirectoriesLoadsTheRecordedPathsInsideTheModule(TestStore.Type type, String compression)
            throws IOException {
        open(type, compression, "out:target/web", "../outside");
        Trees.sample(writer.path("target/web"), "1");
        Trees.sample(writer.module().resolveSibling("outside"), "2");
        reader.set("directories");
        storeAndLoad();
        assertRestored("target/web", "target/web");
        assertThat(reader.module().resolveSibling("outside")).doesNotExist();
        assertThat(reader.log().warnings()).singleElement().asString().contains("Not restoring 'outside'");

        reader.set("directories", "../outside").load();
        assertThat(Trees.snapshot(reader.module().resolveSibling("outside")))
                .isEqualTo(Trees.snapshot(writer.module().resolveSibling("outside")));
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void loadsAnEntryThatWasCopiedToAnotherStoreAndBranch(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "out");
        Trees.sample(writer.path("out"), "1");
        writer.store();
        TestStore.Type other = type == TestStore.Type.BUCKET ? TestStore.Type.FOLDER : TestStore.Type.BUCKET;
        try (TestStore copy = new TestStore(other, temp.resolve("copy"))) {
            for (String name : store.names()) {
                copy.put(name.replace("/main/", "/release/2/"), store.get(name));
            }
            reader = copy.machine().set("branch", "release/2");
            assertThat(reader.load()).isEqualTo(new ResultProperties("deps", true, null, "release/2"));
            assertRestored("out", "out");
        }
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void aSecondVersionTakesThePlaceOfTheFirst(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "out:first");
        Trees.sample(writer.path("first"), "1");
        writer.write("first/was-file", "a").write("first/was-directory/a", "a");
        reader.set("directories", "out").set("restoreMode", "replace");
        storeAndLoad();
        Trees.sample(writer.path("second"), "2");
        writer.write("second/was-file/a", "b")
                .write("second/was-directory", "b")
                .set("directories", "out:second");
        Overwrite first = Overwrite.of(reader.path("out"));
        storeAndLoad();
        first.assertRestored(writer.path("second"));
        assertThat(store.names()).noneMatch(name -> name.contains("only-1"));
    }

    @ParameterizedTest
    @CsvSource({
        "gzip,,,true",
        "gzip,,v1,false",
        "gzip,MERGE,v1,true",
        "gzip,replace,,false",
        "none,,,true",
        "none,,v1,false"
    })
    void replacesWithAChecksumAndOtherwiseMerges(String compression, String mode, String checksum, boolean merged)
            throws IOException {
        open(TestStore.Type.FOLDER, compression, "out");
        writer.set("checksumValue", "v1").write("out/sub/both", "stored").write("out/new", "new");
        reader.set("checksumValue", checksum)
                .set("restoreMode", mode)
                .write("out/sub/both", "theirs")
                .write("out/sub/local", "local");
        storeAndLoad();
        assertThat(reader.path("out/sub/both")).hasContent("stored");
        assertThat(reader.path("out/new")).hasContent("new");
        assertThat(Files.exists(reader.path("out/sub/local"))).isEqualTo(merged);
    }

    @ParameterizedTest
    @MethodSource(EACH)
    void keepsReadOnlyDirectoriesAndLongNames(TestStore.Type type, String compression) throws IOException {
        open(type, compression, "out");
        writer.write("out/locked/a", "a").write("out/" + ("long".repeat(60) + "/").repeat(5) + "line\nbreak", "long");
        Files.setPosixFilePermissions(writer.path("out/locked"), PosixFilePermissions.fromString("r-xr-xr-x"));
        storeAndLoad();
        assertRestored("out", "out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void replaceTurnsAFileIntoADirectoryAndBack(String compression) throws IOException {
        open(TestStore.Type.FOLDER, compression, "file", "directory");
        writer.write("file", "a").write("directory/a", "a");
        reader.write("file/b", "b").write("directory", "b").set("restoreMode", "replace");
        Overwrite file = Overwrite.of(reader.path("file"));
        Overwrite directory = Overwrite.of(reader.path("directory"));
        storeAndLoad();
        file.assertRestored(writer.path("file"));
        directory.assertRestored(writer.path("directory"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void aStoredFileNeverTakesThePlaceOfTheModule(String compression) throws IOException {
        open(TestStore.Type.FOLDER, compression, "manifest:package.json");
        writer.write("package.json", "{}").store();
        reader.write("pom.xml", "mine").set("directories", "manifest:.").set("failOnError", "true");
        Map<String, String> before = Trees.contents(reader.module());
        assertThatThrownBy(reader::load)
                .isInstanceOf(CacheException.class)
                .hasMessageEndingWith("Give the file's own path in directories.");
        assertThat(Trees.contents(reader.module())).isEqualTo(before);
    }

    @Test
    void aModuleIsStoredWithoutTheStoreAndHomeInsideIt() throws IOException {
        open(TestStore.Type.FOLDER, "gzip");
        writer.write("a", "a").set("bucketUrl", "./cache").set("home", "home").store();
        reader.on(writer.path("cache"));
        storeAndLoad();
        assertThat(reader.module().toFile().list()).containsExactly("a");
    }
}
