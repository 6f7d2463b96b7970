package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Map;

/** What every version in the frozen stores holds: one tree with the awkward cases, and a single file. */
final class FrozenSample {
    private static final long TIME = 1_700_000_000_123L;

    private FrozenSample() {}

    /** A machine with the checksum inputs of a version. */
    static Workspace reader(TestStore store, String cache, String version) throws IOException {
        return store.machine()
                .set("cacheName", cache)
                .write("input.txt", "input\n")
                .set("checksumFiles", "*.txt")
                .set("checksumValue", version);
    }

    static void assertLoadsWhole(Workspace machine, String singleFile) throws IOException {
        assertThat(machine.load().hit()).as(machine.log().text()).isTrue();
        assertRestored(machine, singleFile);
    }

    static void assertRestored(Workspace machine, String singleFile) throws IOException {
        assertThat(machine.log().warnings()).isEmpty();
        assertThat(Trees.snapshot(machine.path("out/tree")))
                .isEqualTo(Map.of(
                        "",
                        "directory rwxr-xr-x " + TIME + " ",
                        "empty",
                        "directory r-xr-xr-x " + TIME + " ",
                        "link",
                        "link to ../nowhere rwxrwxrwx " + TIME + " ",
                        "run.sh",
                        file("#!/bin/sh\n", "rwxr-x---", 2),
                        "run-too.sh",
                        file("#!/bin/sh\n", "rwxr-x---", 2),
                        "café 名.txt",
                        file("unicode\n", "rw-r--r--", 1),
                        "line\nbreak",
                        file("odd\n", "rw-------", 1),
                        "n".repeat(150),
                        file("", "r--r--r--", 1),
                        "large",
                        file("x".repeat(1_500_000), "rw-r--r--", 1)));
        assertThat(Trees.snapshot(machine.path("one.json"))).isEqualTo(Map.of("", file(singleFile, "rw-r--r--", 1)));
    }

    private static String file(String text, String mode, int links) {
        MessageDigest md5 = Hashes.digest("MD5");
        md5.update(text.getBytes(UTF_8));
        return "file " + text.length() + " " + Hashes.hex(md5) + " " + mode + " " + TIME + " " + links;
    }
}
