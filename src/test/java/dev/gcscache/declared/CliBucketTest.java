package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Loads every entry of a bucket that the npm tool 1.2.9 wrote. It is kept as a zip, since one of its names is not ASCII.
 */
@ParameterizedClass
@EnumSource(TestStore.Type.class)
class CliBucketTest {
    private static final String MANIFEST = "{\"name\":\"demo\",\"version\":\"1.0.0\"}\n";

    private final TestStore.Type type;

    @TempDir
    Path temp;

    private TestStore store;
    private Workspace reader;
    private Workspace expected;

    CliBucketTest(TestStore.Type type) {
        this.type = type;
    }

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(type, temp);
        store.putAll("/cli-bucket.zip");
        reader = store.machine().set("app", "my-app");
        expected = store.machine();
    }

    @AfterEach
    void close() {
        store.close();
    }

    /** Only an archive has the empty directory. */
    private void expectDirectory1(String at, boolean archive) throws IOException {
        expected.write(at + "/a.txt", "one\n")
                .write(at + "/zero", "")
                .write(at + "/run.sh", "#!/bin/sh\necho run\n")
                .write(at + "/sub/café 名.txt", "deep\n");
        if (archive) {
            Files.createDirectory(expected.path(at + "/empty"));
        }
    }

    private void assertHit(Supplier<ResultProperties> goal) throws IOException {
        Map<String, Object> before = store.versions();
        assertThat(goal.get().hit()).as(reader.log().text()).isTrue();
        assertThat(reader.log().warnings()).isEmpty();
        assertThat(Trees.contents(reader.module())).isEqualTo(Trees.contents(expected.module()));
        assertThat(reader.exists().hit()).isTrue();
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void npmPackagesSkipTheCommand() throws IOException {
        String pad = "node_modules/left-pad/";
        expected.write("package.json", MANIFEST)
                .write(pad + "index.js", "module.exports = 1;\n")
                .write(pad + "hardlink.js", "module.exports = 1;\n")
                .write(pad + "cli.js", "#!/usr/bin/env node\n")
                .write(pad + "long".repeat(30) + "/file.txt", "long\n");
        Files.createDirectory(expected.path("node_modules/empty"));
        Files.createSymbolicLink(
                Files.createDirectory(expected.path("node_modules/.bin")).resolve("left-pad"),
                Path.of("../left-pad/cli.js"));
        reader.write("package.json", MANIFEST)
                .set("cacheName", "npm-packages")
                .set("branch", "feature/login")
                .set("checksumFile", "package.json")
                .set("directories", "node_modules:node_modules")
                .set("cacheableCommand", "false");
        assertHit(reader::cached);
        assertThat(Files.isSameFile(reader.path(pad + "index.js"), reader.path(pad + "hardlink.js")))
                .isTrue();
        assertThat(Files.getPosixFilePermissions(reader.path(pad + "cli.js")))
                .isEqualTo(PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    @Test
    void aLiteralChecksumSkipsTheCommand() throws IOException {
        expectDirectory1("directory1", false);
        reader.set("cacheName", "by-value")
                .set("checksumValue", "v42")
                .set("directories", "directory1")
                .set("cacheableCommand", "false");
        assertHit(reader::cached);
    }

    @ParameterizedTest
    @CsvSource({
        "named,directory1,./path/to/directory2",
        "named,x/y,z",
        "named-plain,directory1,./path/to/directory2",
        "named-plain,x/y,z"
    })
    void namedDirectoriesGoWhereTheyAreAskedFor(String cache, String first, String second) throws IOException {
        expectDirectory1(first, cache.equals("named"));
        expected.write(second + "/b.txt", "two\n");
        reader.set("cacheName", cache).set("directories", "directory1:" + first, "directory2:" + second);
        assertHit(reader::load);
    }

    @ParameterizedTest
    @ValueSource(strings = {"everything", "everything-plain"})
    void aWholeModuleGoesToTheBaseDirectory(String cache) throws IOException {
        expectDirectory1("directory1", cache.equals("everything"));
        expected.write("path/to/directory2/b.txt", "two\n").write("package.json", MANIFEST);
        assertHit(reader.set("cacheName", cache)::load);
    }

    @ParameterizedTest
    @ValueSource(strings = {"package.json", "other/copy.json"})
    void aSingleFileStaysAFile(String path) throws IOException {
        expected.write(path, MANIFEST);
        assertHit(reader.set("cacheName", "single-file").set("directories", "manifest:" + path)::load);
    }

    @Test
    void namedDirectoriesCannotBeLoadedWithoutTheirNames() {
        assertThatThrownBy(reader.set("cacheName", "named")::load)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("Set directories");
    }

    @ParameterizedTest
    @ValueSource(strings = {"named", "named-plain"})
    void storingOverAnEntryRemovesItsObjectsAndNoOthers(String cache) throws IOException {
        String content = "my-app/content/main/" + cache + "/";
        List<String> kept = new ArrayList<>(store.names());
        kept.removeIf(name -> name.startsWith(content));
        kept.add(content + "directory1.tar.gz");
        reader.write("directory1/new", "new")
                .set("cacheName", cache)
                .set("directories", "directory1")
                .store();
        assertThat(store.classicNames()).containsExactlyInAnyOrderElementsOf(kept);
        assertThat(store.names()).hasSize(kept.size() + 1);
    }
}
