package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What counts of an input besides its content, and how it is left out. */
class InputsTest extends TwoMachines {
    @BeforeEach
    void copyAScript() throws IOException {
        writer.write("in/run.sh", "one")
                .set("checksumFiles", "in")
                .set("cacheableCommand", "mkdir -p out && cp -p in/run.sh out/");
    }

    @ParameterizedTest
    @ValueSource(strings = {"checksumFile", "checksumFiles"})
    void theExecuteBitCounts(String parameter) {
        writer.set("checksumFiles").set(parameter, "in/run.sh").cached();
        assertThat(writer.path("in/run.sh").toFile().setExecutable(true)).isTrue();

        assertThat(writer.cached().hit()).isFalse();

        assertThat(writer.log().text()).contains("execute bit");
        assertThat(writer.path("out/run.sh")).isExecutable();
    }

    @Test
    void theNpmToolsChecksumKnowsNoMode() {
        assertThat(writer.path("in/run.sh").toFile().setExecutable(true)).isTrue();

        assertThat(writer.set("checksumFiles")
                        .set("checksumFile", "in/run.sh")
                        .cached()
                        .checksum())
                .isEqualTo("f97c5d29941bfb1b2fdab0874906ab82");
    }

    @Test
    void everyLinkToADirectoryCounts() throws IOException {
        writer.write("shared/a", "a");
        Set<String> checksums = new HashSet<>();
        for (int i = 0; i < 7; i++) {
            Files.createSymbolicLink(
                    Files.createDirectory(writer.path("in/" + i)).resolve("lib"), writer.path("shared"));
            checksums.add(writer.load().checksum());
        }
        Files.move(writer.path("in/6"), writer.path("in/7"));
        checksums.add(writer.load().checksum());

        assertThat(checksums).hasSize(8);
    }

    @ParameterizedTest
    @CsvSource({"in/a/b/link, ..", "in/a/link, .", "in/link, ..", "shared/c/link, ../../other"})
    void soDoesOneThatLeadsBackUnlessItIsExcluded(String link, String target) throws IOException {
        writer.write("in/a/b/file", "").write("other/file", "").write("shared/c/file", "");
        Files.createSymbolicLink(writer.path("in/other"), writer.path("other"));
        Files.createSymbolicLink(writer.path("other/shared"), writer.path("shared"));
        String without = writer.load().checksum();

        Files.createSymbolicLink(writer.path(link), Path.of(target));

        assertThat(writer.load().checksum()).isNotEqualTo(without);
        assertThat(writer.set("checksumExcludes", "**/link").load().checksum()).isEqualTo(without);
    }

    @Test
    void anExcludedFileDoesNotCount() throws IOException {
        writer.set("checksumExcludes", "**/*.stamp").write("in/a.stamp", "1").cached();

        assertThat(writer.write("in/a.stamp", "2")
                        .write("in/b.stamp", "")
                        .cached()
                        .hit())
                .isTrue();
        assertThat(writer.write("in/run.sh", "two").cached().hit()).isFalse();
    }

    @Test
    void excludesThatLeaveNothingAreAMistake() {
        assertThatThrownBy(writer.set("checksumExcludes", "in")::cached)
                .hasMessageContaining("checksumExcludes leaves out");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMachineThatCannotStoreBecomesUpToDate(boolean offline) throws IOException {
        writer.offline(offline).set("readOnly", String.valueOf(!offline)).cached();

        assertThat(writer.cached().hit()).isTrue();
        assertThat(writer.log().text()).contains("up to date", "not stored");
        assertThat(writer.write("in/run.sh", "two").cached().hit()).isFalse();

        writer.offline(false).set("readOnly").cached();
        assertThat(writer.log().text()).contains("deps: stored");
    }
}
