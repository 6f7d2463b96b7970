package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the log says where a result may surprise. */
class ExplanationsTest extends TwoMachines {
    @ParameterizedTest
    @CsvSource({"echo 2 > in/lock, (in/lock changed)", "touch in/new, (in/new is new)", "rm -r in, (one is gone)"})
    void anInputThatTheCommandChangesIsAWarning(String change, String cause) throws IOException {
        writer.write("in/lock", "1")
                .set("checksumFiles", "in")
                .set("cacheableCommand", "touch out; " + change)
                .cached();
        assertThat(writer.log().warnings())
                .singleElement()
                .asString()
                .contains("an input changed while the work ran " + cause);
    }

    @Test
    void soIsOneThatChangesBetweenALoadAndAStore() throws IOException {
        writer.write("lock", "1").set("checksumFile", "lock").inOneBuild().load();
        writer.write("lock", "2").write("out", "").store();
        assertThat(writer.log().warnings()).singleElement().asString().contains("(lock changed)");
    }

    @ParameterizedTest
    @CsvSource({
        "includes, *.java, includes [*.java] matches none",
        "excludes, com, excludes [com] leaves none",
        "directories, out/*/lib, match nothing"
    })
    void aStoreWithoutAFileIsAWarning(String parameter, String value, String cause) throws IOException {
        writer.write("out/com/A.java", "").set(parameter, value).store();
        assertThat(writer.log().warnings()).singleElement().asString().contains("holds no file", cause);
    }

    @ParameterizedTest
    @CsvSource({"deps, false, 1", "deps, true, 0", "other, false, 0"})
    void twoModulesThatWriteOneEntryFromDifferentDirectoriesDoNotReplaceEachOthers(
            String cacheName, boolean sameDirectory, int warnings) throws IOException {
        setOnBoth("checksumValue", "1");
        writer.write("out", "first").inOneBuild().store();
        reader.write("out", "second")
                .inBuildOf(writer)
                .set("cacheName", cacheName)
                .set("directories", "out:" + (sameDirectory ? writer : reader).path("out"))
                .store();
        assertThat(reader.log().warnings())
                .hasSize(warnings)
                .allMatch(line -> line.contains(writer.module() + " writes") && line.contains("own cacheName"));
        Files.delete(writer.path("out"));
        writer.load();
        assertThat(writer.path("out")).hasContent("first");
    }

    @ParameterizedTest
    @CsvSource({
        "checksumFile, a|b|, a<|b<|, lock differs only in its line ends",
        "checksumFiles, a<|b<|, a|b|, lock differs only in its line ends",
        "checksumFiles, a|b|, a<|c<|, lock changed"
    })
    void aMissTellsLineEndsFromOtherChanges(String parameter, String stored, String local, String reason)
            throws IOException {
        setOnBoth(parameter, "lock");
        writer.write("lock", stored.replace('|', '\n').replace('<', '\r'))
                .write("out", "")
                .store();
        reader.write("lock", local.replace('|', '\n').replace('<', '\r')).load();
        assertThat(reader.log().text()).contains("another checksum (" + reason);
    }

    @ParameterizedTest
    @CsvSource({
        "echo 2 > out/lib/b, out/lib/b was changed",
        "chmod +x out/a, out/a was changed",
        "touch out/lib/c, out/lib/c was added",
        "rm out/lib/b, out/lib/b was deleted",
        "rm out/a, out/a was deleted",
        "rm -r out, out was deleted",
        "touch out/lib, out/lib was touched"
    })
    void aRestoreOverItsOwnResultNamesTheFile(String change, String cause) throws Exception {
        writer.write("out/a", "").write("out/lib/b", "").store();
        reader.load();
        assertThat(reader.log().text()).doesNotContain("because");
        // File times move in steps of some milliseconds.
        assertThat(ChildJvm.works(
                        "sh",
                        "-c",
                        "sleep 0.02; cd \"$0\" && " + change,
                        reader.module().toString()))
                .isTrue();
        reader.load();
        assertThat(reader.log().text()).contains("hit, restored").endsWith(", because " + cause);
    }
}
