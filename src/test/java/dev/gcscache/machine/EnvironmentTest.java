package dev.gcscache.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvironmentTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource({
        "/usr/lib/x86_64-linux-gnu/libc.so.6, etc/debian_version, ''",
        "/usr/lib/x86_64-linux-gnu/libc.so.6, lib/ld-musl-x86_64.so.1, ''",
        "/lib/ld-musl-aarch64.so.1, etc/os-release, -musl",
        "/lib/ld-musl-x86_64.so.1, etc/alpine-release, -musl-alpine",
        "/usr/glibc-compat/lib/libc.so.6, etc/alpine-release, -alpine"
    })
    void tellsMuslFromGlibc(String loaded, String installed, String suffix) throws IOException {
        write("proc/self/maps", "7f2c1000-7f2c2000 r-xp 00014000 00:2f 917   " + loaded + "\n");
        write(installed, "");
        assertThat(Environment.library(root)).isEqualTo(suffix);
    }

    @Test
    void aUserWhomTheSystemDoesNotListHasTheHomeOfTheVariable() {
        assertThat(ofHome("?", Map.of("HOME", root + "/")).userHome()).isEqualTo(root);
        assertThat(ofHome("?", Map.of()).userHome()).isEqualTo(Path.of("/"));
        assertThat(ofHome(root.toString(), Map.of("HOME", "/other")).userHome()).isEqualTo(root);
    }

    /** No locale that the tests run in can spell this byte. */
    @Test
    void aGarbledNameIsFoundOnTheDiskUnlessAnotherLooksTheSame() throws IOException {
        Path home = Files.createDirectory(FileNames.resolve(root, "jos\udce9"));
        assertThat(ofHome(home.toString(), Map.of()).cacheFolder()).isEqualTo(home.resolve(".cache"));
        Map<String, String> named = Map.of("XDG_CACHE_HOME", home + "/caches");
        assertThat(ofHome(root.toString(), named).cacheFolder()).isEqualTo(home.resolve("caches"));

        Files.createDirectory(FileNames.resolve(root, "jos\udce8"));
        assertThat(ofHome(root.toString(), named).cacheFolder()).isEqualTo(root.resolve(".cache"));
    }

    @Test
    void theVariableStandsInForAHomeThatCannotBeWritten() throws IOException {
        Path file = Files.createFile(root.resolve("file"));
        assertThat(ofHome(file.toString(), Map.of("HOME", root.toString())).cacheFolder())
                .isEqualTo(root.resolve(".cache"));
    }

    @Test
    void aFolderAmongTheTemporaryFilesIsTakenOnlyIfItIsPrivate() throws IOException {
        List<Path> unusable = List.of(Files.createFile(root.resolve("file")));
        Path own = CacheFolders.firstUsable(unusable, root);
        assertThat(Files.getPosixFilePermissions(own)).isEqualTo(PosixFilePermissions.fromString("rwx------"));

        Path open = Files.createDirectories(root.resolve("open").resolve(own.getFileName()));
        Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertThat(CacheFolders.firstUsable(unusable, open.getParent()))
                .isDirectory()
                .isNotEqualTo(open);

        Path link = Files.createSymbolicLink(
                Files.createDirectory(root.resolve("linked")).resolve(own.getFileName()), own);
        assertThat(CacheFolders.firstUsable(unusable, link.getParent()))
                .isDirectory()
                .isNotEqualTo(link);
    }

    private static Environment ofHome(String home, Map<String, String> variables) {
        Properties system = new Properties();
        system.putAll(Map.of("user.home", home, "os.name", "Linux"));
        return Environment.of(variables, system);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }
}
