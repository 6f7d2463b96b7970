package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What tells entries apart, and what belongs to one. */
class KeysTest extends TwoMachines {
    @ParameterizedTest
    @CsvSource({
        "a/lock,,a/lock changed",
        "c/lock,,c/lock is new",
        ",b/lock,b/lock is gone",
        "a/lock c/lock d/lock e/lock,b/lock,'a/lock changed, b/lock is gone, c/lock is new, and 2 more'"
    })
    void aMissNamesTheInputsThatChanged(String written, String deleted, String reason) throws IOException {
        setOnBoth("checksumFiles", "**/lock");
        write(writer.module(), "a/lock", "b/lock", "out/a");
        write(reader.module(), "a/lock", "b/lock");
        writer.store();
        assertThat(reader.exists().hit()).isTrue();
        for (String name : written == null ? new String[0] : written.split(" ")) {
            reader.write(name, "other");
        }
        if (deleted != null) {
            Files.delete(reader.path(deleted));
        }

        reader.load();

        assertThat(reader.log().text()).contains("miss, the entry has another checksum (" + reason + ");");
    }

    @Test
    void patternsKeepOutOfCachedDirectoriesUnlessTheyStartThere() throws IOException {
        reader.write("lock", "lock")
                .set("checksumFiles", "**/lock")
                .set("home", ".home")
                .set("directories", "out", "web/linked");
        Files.createDirectories(reader.path("web/real"));
        Files.createSymbolicLink(reader.path("web/linked"), Path.of("real"));
        String before = reader.load().checksum();

        write(reader.module(), "out/lock", "out/deep/lock", "web/real/lock", ".home/lock");

        assertThat(reader.load().checksum()).isEqualTo(before);
        assertThat(reader.set("checksumFiles", "**/lock", "out/*/lock").load().checksum())
                .isNotEqualTo(before);
    }

    @Test
    void perPlatformKeepsPlatformsApartAndThePropertiesName() throws IOException {
        setOnBoth("perPlatform", "true");
        writer.write("out/a", "a").os("macos").store();

        assertThat(store.names()).contains("shop/metadata/main/deps-macos-x64.json");
        assertThat(reader.load().hit()).isFalse();
        assertThat(reader.os("macos").load().properties()).containsEntry("gcs-cache.deps.hit", "true");
        assertThat(reader.log().warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        ",, .git/x a.js a.log lib/b.js lib/b.log, ''",
        "**/*.js,, a.js lib/b.js, lib/old.log old/c.log",
        ",**/*.log, .git/x a.js lib/b.js, lib/old.log old/c.log",
        ",%regex[.*\\.log], .git/x a.js lib/b.js, lib/old.log old/c.log",
        ",*.log, .git/x a.js lib/b.js lib/b.log, ''",
        "lib,**/*.log, lib/b.js, lib/old.log old.js old/c.js old/c.log",
        ",lib/, .git/x a.js a.log, lib/old.log"
    })
    void replaceKeepsTheLocalFilesThatPatternsLeaveOut(String includes, String excludes, String stored, String kept)
            throws IOException {
        setOnBoth("includes", includes);
        setOnBoth("excludes", excludes);
        write(writer.path("out"), ".git/x", "a.js", "a.log", "lib/b.js", "lib/b.log");
        write(reader.path("out"), "old.js", "lib/old.log", "old/c.js", "old/c.log");
        writer.store();

        reader.set("restoreMode", "replace").load();

        assertThat(files(reader.path("out"))).containsExactlyInAnyOrder((stored + " " + kept).split(" "));
    }

    @Test
    void anEntryWithOtherPatternsDoesNotSkipTheCommand() throws IOException {
        setOnBoth("checksumValue", "v1");
        writer.write("out/a", "a").set("excludes", "b").store();

        assertThat(reader.set("cacheableCommand", "mkdir out").cached().hit()).isFalse();
        assertThat(reader.log().text()).contains("stored with other includes or excludes");
    }

    @Test
    void aLoadWithOtherPatternsIsAMissAndOneWithoutIsAHit() throws IOException {
        setOnBoth("checksumValue", "v1");
        writer.write("out/a.java", "a").set("includes", "*.java").store();

        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.set("includes", "*.java", "*.proto").load().hit()).isFalse();
        assertThat(reader.set("onInexistantCache", "ignore").exists().hit()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"replace", "merge"})
    void anEntryDoesNotOverwriteWhatPatternsLeaveOut(String mode) throws IOException {
        writer.write("out/local.properties", "theirs").write("out/a", "a").store();

        reader.write("out/local.properties", "mine")
                .set("excludes", "local.properties")
                .set("restoreMode", mode)
                .load();

        assertThat(reader.path("out/local.properties")).hasContent("mine");
        assertThat(reader.path("out/a")).hasContent("a");
    }

    @ParameterizedTest
    @CsvSource({"x, x/mine.log", "x.log/a, x.log"})
    void norDoesItDisplaceItWithAnotherKindOfFile(String stored, String local) throws IOException {
        writer.write("out/" + stored, "theirs").store();
        reader.write("out/" + local, "mine").set("excludes", "**/*.log").set("restoreMode", "replace");

        assertThat(reader.load().hit()).isFalse();
        assertThat(reader.path("out/" + local)).hasContent("mine");
    }

    @Test
    void aChecksumReadsThroughLinksToDirectories() throws IOException {
        reader.write("proto/own.proto", "own").write("common/a.proto", "1").set("checksumFiles", "proto");
        Files.createSymbolicLink(reader.path("proto/shared"), Path.of("../common"));
        Files.createSymbolicLink(reader.path("common/back"), Path.of("../proto"));
        Files.createSymbolicLink(reader.path("proto/up"), Path.of(".."));
        String before = reader.load().checksum();

        assertThat(reader.write("unrelated", "x").load().checksum()).isEqualTo(before);
        assertThat(reader.write("common/a.proto", "2").load().checksum()).isNotEqualTo(before);
    }

    @Test
    void aSecondLinkToTheSameDirectoryCounts() throws IOException {
        reader.write("src/a/schema/own.proto", "own")
                .write("src/b/other", "")
                .write("common/a.proto", "1")
                .set("checksumFiles", "src/**/schema/*.proto");
        Files.createSymbolicLink(reader.path("src/a/lib"), reader.path("common"));
        Files.createSymbolicLink(reader.path("src/b/schema"), reader.path("common"));
        String before = reader.load().checksum();

        assertThat(reader.write("common/a.proto", "2").load().checksum()).isNotEqualTo(before);
    }
}
