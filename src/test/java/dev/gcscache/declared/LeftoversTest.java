package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A generator makes a file for each schema, and one schema is renamed. */
class LeftoversTest extends TwoMachines {
    private static final String GENERATE = "mkdir -p out && for s in schemas/*; do echo made > out/${s##*/}.java; done";

    @BeforeEach
    void generateAndRename() throws IOException {
        setOnBoth("checksumFiles", "schemas");
        setOnBoth("cacheableCommand", GENERATE);
        writer.write("schemas/Role", "").write("schemas/User", "").cached();
        Files.move(writer.path("schemas/Role"), writer.path("schemas/Group"));
        reader.write("schemas/Group", "").write("schemas/User", "");
    }

    private void build(String goals) throws IOException {
        if (goals.equals("cached")) {
            writer.cached();
            return;
        } else if (goals.equals("one build")) {
            writer.inOneBuild();
        }
        assertThat(writer.load().hit()).isFalse();
        writer.write("out/Group.java", "made")
                .write("out/User.java", "made again")
                .store();
    }

    private List<String> inAFreshCheckout() throws IOException {
        assertThat(reader.load().hit()).isTrue();
        return files(reader.path("out"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cached", "one build", "two builds"})
    void warnStoresNothingAndNamesTheUntouchedFile(String goals) throws IOException {
        writer.set("leftovers", goals.equals("cached") ? "warn" : null);
        build(goals);

        assertThat(reader.load().hit()).isFalse();
        assertThat(writer.path("out/Role.java")).exists();
        assertThat(writer.log().warnings())
                .singleElement()
                .asString()
                .contains("1 file", "(out/Role.java)", "Set leftovers to delete");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cached", "one build", "two builds"})
    void deleteStoresWhatAFreshCheckoutWouldMake(String goals) throws IOException {
        writer.set("leftovers", "delete");
        build(goals);
        assertThat(writer.log().warnings()).isEmpty();
        assertThat(inAFreshCheckout()).containsExactly("Group.java", "User.java");
    }

    @ParameterizedTest
    @CsvSource({"cached, keep, false", "two builds, keep, false", "cached, warn, true", "one build, warn, true"})
    void keepAndAWarmStartSayNothing(String goals, String leftovers, String stale) throws IOException {
        writer.set("leftovers", leftovers).set("restoreStale", stale);

        build(goals);

        assertThat(writer.log().warnings()).isEmpty();
        assertThat(inAFreshCheckout()).contains("Role.java");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cached", "one build"})
    void deleteOutranksAWarmStart(String goals) throws IOException {
        writer.set("leftovers", "delete").set("restoreStale", "true");

        build(goals);

        assertThat(inAFreshCheckout()).containsExactly("Group.java", "User.java");
    }

    @Test
    void whatAWarmStartLeftIsNoHitForThoseWhoDelete() {
        writer.set("restoreStale", "true").cached();

        assertThat(reader.set("leftovers", "delete").cached().hit()).isFalse();
        assertThat(reader.path("out/Role.java")).doesNotExist();
    }

    @Test
    void aCommandStartsWithoutThemUnasked() throws IOException {
        writer.write("out/unknown", "").cached();

        assertThat(writer.log().warnings()).isEmpty();
        assertThat(inAFreshCheckout()).containsExactly("Group.java", "User.java");
    }

    @ParameterizedTest
    @CsvSource({"readOnly, true", "restoreMode, merge", "checksumFile, out/User.java", "directories, 'out,../shared'"})
    void nothingIsDeletedUnaskedWhereThatIsNeedlessOrInDoubt(String parameter, String values) throws IOException {
        writer.write("../shared/file", "").set(parameter, values.split(",")).cached();

        assertThat(writer.path("out/Role.java")).exists();
        assertThat(writer.log().text()).contains("not stored");
    }

    @Test
    void anEmptyDirectoryStaysForTheCommand() throws IOException {
        Files.createDirectory(reader.path("out"));

        reader.set("cacheableCommand", "echo made > out/file").cached();

        assertThat(reader.log().text()).contains("stored 1 file");
    }

    @Test
    void nothingIsDeletedUnaskedInAFolderThatLooksLikeAProject() throws IOException {
        writer.write("out/src/App.js", "by hand").cached();

        assertThat(writer.path("out/src/App.js")).exists();
        assertThat(writer.log().text()).contains("not stored");
    }

    @Test
    void deleteSparesWhatARestoreSparesAndTheInputs() throws IOException {
        write(writer.path("out"), "notes.md", "key.json", "template.txt");
        write(writer.path("src"), "Main.java");
        Files.createSymbolicLink(writer.path("out/sources"), Path.of("../src"));
        writer.on(temp.resolve("folder"))
                .set("leftovers", "delete")
                .set("excludes", "*.md")
                .set("keyConfigFile", "out/key.json")
                .set("checksumFile", "out/template.txt")
                .cached();
        assertThat(writer.log().warnings()).isEmpty();
        assertThat(Trees.contents(writer.path("out")))
                .containsOnlyKeys("", "Group.java", "User.java", "key.json", "notes.md", "template.txt");
        assertThat(writer.path("src/Main.java")).exists();
    }

    @Test
    void deleteLeavesWhatAFreshCheckoutHasButForALinkToTheDirectory() throws IOException {
        Files.createSymbolicLink(writer.path("link"), Path.of("real"));
        writer.write("real/old", "")
                .write("single", "")
                .set("directories", "out", "single", "link")
                .set("leftovers", "delete")
                .load();
        assertThat(Trees.contents(writer.module()).keySet())
                .filteredOn(name -> !name.startsWith("schemas"))
                .containsExactly("", "link", "real");
    }

    @Test
    void theModuleIsNeverClearedSoThereDeleteWarns() throws IOException {
        writer.set("directories", ".")
                .set("includes", "**/*.java")
                .set("leftovers", "delete")
                .cached();
        assertThat(writer.log().warnings()).singleElement().asString().contains("(out/Role.java)", "Delete them");
        assertThat(writer.path("out/Role.java")).exists();
    }

    @Test
    void aMissThatFailsTheBuildDeletesNothing() {
        assertThatThrownBy(writer.set("leftovers", "delete").set("onInexistantCache", "fail")::load)
                .hasMessageContaining("miss");
        assertThat(writer.path("out/Role.java")).exists();
    }
}
