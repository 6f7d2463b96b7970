package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Directories in which other goals or people have files too. */
class SharedDirectoriesTest extends TwoMachines {
    private static final String GEN = "src/main/java/demo/gen";
    private static final String NOTE = GEN + "/Note.java";

    @BeforeEach
    void clearLeftovers() {
        setOnBoth("leftovers", "delete");
        setOnBoth("checksumValue", "1");
    }

    private static ResultProperties generate(Workspace machine, String directory, String name) {
        return machine.set("directories", directory)
                .set("cacheableCommand", "mkdir -p %1$s; echo made > %1$s/%2$s".formatted(directory, name))
                .set("checksumIgnores", "command")
                .cached();
    }

    private static List<Boolean> runBothCaches(Workspace machine) {
        machine.inOneBuild();
        return Stream.of("a", "b")
                .map(name -> generate(machine.set("cacheName", name), "target/gen", name)
                        .hit())
                .toList();
    }

    @Test
    void twoCachesShareADirectory() throws IOException {
        assertThat(runBothCaches(writer)).containsExactly(false, false);
        assertThat(files(writer.path("target/gen"))).containsExactly("a", "b");

        for (Workspace machine : List.of(reader, reader, writer)) {
            assertThat(runBothCaches(machine)).containsExactly(true, true);
            assertThat(files(machine.path("target/gen"))).containsExactly("a", "b");
        }
    }

    @Test
    void whatAnEarlierGoalHasJustWrittenStays() throws IOException {
        for (Workspace machine : List.of(writer, reader)) {
            machine.inOneBuild().write("target/classes/application.properties", "a=1");

            assertThat(generate(machine, "target/classes", "Shop.class").hit()).isEqualTo(machine == reader);
            assertThat(files(machine.path("target/classes"))).containsExactly("Shop.class", "application.properties");
            assertThat(machine.log().text()).contains(" 1 file, ");
        }
    }

    @Test
    void soDoesWhatItFoundCurrentWhileOurOwnDeadFilesGo() throws IOException {
        writer.earlierOutput("target/classes").write("target/classes/application.properties", "a=1");
        generate(writer.inOneBuild(), "target/classes", "Old.class");

        generate(writer.inOneBuild().set("checksumValue", "2"), "target/classes", "New.class");

        assertThat(files(writer.path("target/classes"))).containsExactly("New.class", "application.properties");
    }

    @Test
    void theWorkMayReadTheOtherFilesSoAChangeOfThemIsAMiss() throws IOException {
        generate(writer.inOneBuild().write("target/gen/theirs", "1"), "target/gen", "ours");

        assertThat(generate(reader.inOneBuild().write("target/gen/theirs", "2"), "target/gen", "ours")
                        .hit())
                .isFalse();
        assertThat(reader.log().text()).contains("miss, other files in the directories changed");
        assertThat(reader.path("target/gen/theirs")).hasContent("2");
    }

    @ParameterizedTest
    @ValueSource(strings = {GEN, "src", "sources/gen"})
    void aHandWrittenFileIsNeverDeletedStoredOrReverted(String directory) throws IOException {
        String note = directory + "/Note.java";
        generate(writer.root("sources").write(note, "by hand"), directory, "Old.java");
        generate(writer.set("checksumValue", "2"), directory, "New.java");
        assertThat(files(writer.path(directory))).containsExactly("New.java", "Note.java");
        assertThat(writer.log().text()).contains("stored 1 file").doesNotContain("WARNING");

        assertThat(generate(reader.root("sources").write(note, "by hand"), directory, "Old.java")
                        .hit())
                .isTrue();
        assertThat(files(reader.path(directory))).containsExactly("Note.java", "Old.java");

        generate(reader.write(note, "edited"), directory, "Old.java");
        assertThat(reader.path(note)).hasContent("edited");
    }

    @Test
    void aGeneratedSourceThatSomeoneEditsIsTheirs() throws IOException {
        generate(writer, GEN, "Old.java");

        generate(writer.write(GEN + "/Old.java", "adopted").set("checksumValue", "2"), GEN, "New.java");

        assertThat(writer.path(GEN + "/Old.java")).hasContent("adopted");
    }

    @Test
    void anEntryThatHoldsAHandWrittenFileDoesNotRevertIt() throws IOException {
        setOnBoth("directories", GEN);
        writer.write(NOTE, "old").set("leftovers", "keep").store();

        assertThat(reader.write(NOTE, "edited").load().hit()).isFalse();

        assertThat(reader.log().text()).contains("would overwrite '" + NOTE + "'", "leave it out with excludes");
        assertThat(reader.path(NOTE)).hasContent("edited");
    }

    @Test
    void aLoneStoreTakesOnlyTheSourcesThatItsBuildHasWritten() throws IOException {
        setOnBoth("directories", GEN);
        writer.write(NOTE, "by hand").store();
        assertThat(writer.log().text()).contains("not stored", NOTE);

        writer.inOneBuild().write(GEN + "/Made.java", "made").store();

        assertThat(reader.load().hit()).as("without the file that was left out").isFalse();
        assertThat(reader.write(NOTE, "by hand").load().hit()).isTrue();
        assertThat(reader.log().text()).contains("restored 1 file");
        assertThat(files(reader.path(GEN))).containsExactly("Made.java", "Note.java");
    }

    @ParameterizedTest
    @ValueSource(strings = {NOTE, "pom.xml", ".git/HEAD"})
    void aWholeModuleRevertsNoEdit(String edited) throws IOException {
        writer.set("directories").write(edited, "old").write("target/made", "").store();

        writer.write(edited, "edited").load();

        assertThat(writer.path(edited)).hasContent("edited");
    }

    @Test
    void norDoesItBringADeletedSourceBackThoughItFillsAnEmptyFolder() throws IOException {
        setOnBoth("directories");
        writer.write(NOTE, "")
                .write("src/Gone.java", "")
                .write(".git/config", "token")
                .store();
        Files.delete(writer.path("src/Gone.java"));

        assertThat(writer.load().hit()).isFalse();
        assertThat(writer.log().text()).contains("would bring back 'src/Gone.java'");
        assertThat(reader.load().hit()).isTrue();
        assertThat(files(reader.module())).containsExactly("src/Gone.java", NOTE);
    }

    @Test
    void aWarmStartRevertsNoEditOfAnInput() throws IOException {
        writer.set("directories", GEN)
                .set("checksumFiles", NOTE)
                .set("leftovers", "keep")
                .write(NOTE, "old")
                .store();

        writer.write(NOTE, "edited").set("restoreStale", "true").load();

        assertThat(writer.path(NOTE)).hasContent("edited");
    }

    @Test
    void whatGitKnowsIsHandWrittenWhereverItLies() throws Exception {
        writer.write("web/app.js", "tracked").write("web/.gitignore", "*.map");
        assumeTrue(
                new ProcessBuilder("sh", "-c", "git init -q . && git add web")
                                .directory(writer.module().toFile())
                                .start()
                                .waitFor()
                        == 0,
                "git is installed");
        writer.write("web/new.js", "not added yet").write("web/dead.map", "").set("leftovers");

        generate(writer, "web", "old.js");
        generate(writer.set("checksumValue", "2"), "web", "made.js");
        assertThat(writer.log().text()).contains("stored 1 file");
        assertThat(files(writer.path("web"))).containsExactly(".gitignore", "app.js", "made.js", "new.js");

        generate(writer.write("web/app.js", "edited"), "web", "made.js");
        assertThat(writer.path("web/app.js")).hasContent("edited");
    }

    @Test
    void aStoreAfterALoadTakesOnlyWhatCameBetween() throws IOException {
        writer.set("directories", GEN).write(NOTE, "by hand").inOneBuild().load();

        writer.write(GEN + "/Made.java", "made").store();

        assertThat(writer.log().text()).contains("stored 1 file").doesNotContain("WARNING");
    }

    @Test
    void workThatDeletesAFileOfOthersIsNotStored() throws IOException {
        writer.write(NOTE, "by hand")
                .set("directories", GEN)
                .set("cacheableCommand", "cd " + GEN + " && mv Note.java Made.java")
                .cached();

        assertThat(writer.log().warnings()).singleElement().asString().contains("the work deleted '" + NOTE);
        assertThat(store.names()).isEmpty();
    }
}
