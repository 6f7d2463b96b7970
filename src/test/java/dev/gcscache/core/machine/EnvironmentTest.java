package dev.gcscache.core.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }
}
