package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Native files hit only where they run, and all other files everywhere. */
class PlatformsTest extends VersionFixture {
    private static final String ELF_X64 = "\177ELF\2\1" + "\0".repeat(12) + ">\0";
    private static final Map<String, String> FILES = Map.of(
            "glibc", ELF_X64 + "\0libc.so.6\0",
            "musl", ELF_X64 + "/lib/ld-musl-x86_64.so.1\0",
            "static", ELF_X64,
            "macos", "\317\372\355\376\7\0\0\1",
            "windows", "MZ\220\0",
            "class", "\312\376\272\276\0\0\0=",
            "text", "MZ is a name");

    @BeforeEach
    void openAFolder() {
        open(TestStore.Type.FOLDER);
    }

    private Workspace on(String platform, String checksum) throws IOException {
        return machine(checksum).os(platform.split("-", 2)[0]).arch(platform.split("-", 2)[1]);
    }

    private void store(String platform, String checksum, String kind) throws IOException {
        Workspace writer = on(platform, checksum).write("out/f", platform);
        Files.writeString(writer.path("out/tool"), FILES.get(kind), ISO_8859_1);
        writer.store();
    }

    @ParameterizedTest
    @CsvSource({"glibc,false", "static,false", "macos,false", "windows,false", "class,true", "text,true"})
    void onlyAVersionWithoutNativeFilesIsShared(String kind, boolean shared) throws IOException {
        store("linux-x64", "v1", kind);

        Workspace other = on("linux-x64-musl", "v1").set("restoreStale", "true").set("onInexistantCache", "ignore");
        assertThat(other.exists().hit()).isEqualTo(shared);
        assertThat(loaded(other)).isEqualTo(shared ? "linux-x64" : null);
        assertThat(Files.exists(other.path("out"))).isEqualTo(shared);
        assertThat(loaded(other.set("perPlatform", "false"))).isEqualTo("linux-x64");
    }

    @ParameterizedTest
    @CsvSource({"v1", "''"})
    void eachPlatformKeepsAVersionEvenInOneCheckout(String checksum) throws IOException {
        store("linux-x64", checksum, "glibc");
        store("linux-x64-musl", checksum, "musl");

        Workspace checkout = machine(checksum);
        for (String arch : List.of("x64", "x64-musl", "x64")) {
            assertThat(loaded(checkout.arch(arch))).isEqualTo("linux-" + arch);
        }
        assertThat(loaded(checkout.arch("arm64"))).isNull();
        assertThat(checkout.log().text()).contains("miss, its version holds native files for linux-x64-musl");
    }

    @ParameterizedTest
    @CsvSource({
        "npm,glibc,linux-x64,true", "npm,glibc,linux-x64-musl,false", "npm,glibc,linux-arm64,false",
                "npm,musl,linux-x64,false",
        "npm,musl,linux-x64-musl,true", "npm,static,linux-x64-musl,true", "npm,macos,macos-x64,true",
                "npm,windows,linux-x64,false",
        "npm,text,macos-arm64,true", "plugin,glibc,linux-x64,true", "plugin,glibc,linux-x64-musl,false",
                "plugin,musl,linux-x64,false",
        "plugin,windows,linux-x64,true", "plugin,glibc,macos-x64,false", "plugin,text,macos-x64,true"
    })
    void aVersionThatDoesNotSayIsJudgedByItsFiles(String tool, String kind, String platform, boolean hit)
            throws IOException {
        store("linux-x64", "v1", kind);
        String metadata = tool.equals("npm")
                ? "{\"checksum\": \"v1\", \"compressed\": true}"
                : new String(store.get(METADATA), UTF_8).replace("\"native\"", "\"other\"");
        store.put(METADATA, metadata.getBytes(UTF_8));

        Workspace reader = on(platform, "v1").set("restoreStale", "true");

        assertThat(loaded(reader) != null).isEqualTo(hit);
        assertThat(Files.exists(reader.path("out"))).isEqualTo(hit);
        assertThat(reader.log().text()).contains(hit ? "hit" : "miss, its version holds native files for");
    }

    /** The zip holds a folder store, and is never made again. Its command is recorded as a slow hash. */
    @Test
    void theFrozenVersionsOfTwoPlatformsStillHit() throws IOException {
        store.putAll("/format-2-platforms.zip");

        for (String arch : List.of("x64", "arm64", "riscv64")) {
            Workspace reader = on("linux-" + arch, "v1").set("cacheableCommand", "mkdir out; echo $WHERE > out/a.node");
            assertThat(reader.cached().hit()).isEqualTo(!arch.equals("riscv64"));
            assertThat(reader.path("out/a.node")).hasContent(arch.equals("riscv64") ? "\n" : arch);
        }
    }
}
