package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Files that plugins write into the local repository themselves. */
class PluginFilesTest extends RepositoryFixture {
    private static final String FOLDER = "com/github/eirslett/node/22.1.0/";
    private static final String NODE = FOLDER + "node-22.1.0-linux-x64.tar.gz";

    private CiMachine including() throws IOException {
        return machine().checkingFormats().set("repository.includes", "org/tool/**, com/github/eirslett/node");
    }

    @Test
    void aFileIsStoredOnlyWhenItIsNamed() throws IOException {
        machine().restore().write(NODE, gzip()).store();
        assertThat(store.names()).isEmpty();

        including().restore().write(NODE, gzip()).write(A, jar()).store();
        CiMachine next = including().restore();
        assertThat(next.files()).containsExactly(NODE);
        assertThat(next.path(NODE)).hasBinaryContent(gzip());
        assertThat(next.store().log()).contains("nothing new to store");
    }

    @Test
    void aFailedBuildMayHaveLeftHalfOfIt() throws IOException {
        including()
                .restore()
                .write(FOLDER + "node.exe", noise(9))
                .download(A, jar())
                .fail();
        assertThat(restored()).containsExactly(A);
    }

    @Test
    void oneThatWasThereOrCameFromAnotherBranchIsNotStored() throws IOException {
        CiMachine machine = including()
                .set("branch", "feature")
                .restore()
                .write(NODE, gzip())
                .store();
        machine.set("branch", "main").restore().store();
        assertThat(restored()).isEmpty();
    }

    @Test
    void whatMavenInstalledOrIsExcludedStaysOut() throws IOException {
        including()
                .set("repository.excludes", "**/*.log")
                .restore()
                .write("org/tool/1/tool-1.jar", jar())
                .write("org/tool/1/tool-1.jar.sha1", noise(40))
                .write("org/tool/1/_remote.repositories", "tool-1.jar>=".getBytes(UTF_8))
                .write("org/tool/maven-metadata-local.xml", noise(9))
                .write("org/tool/2-SNAPSHOT/tool.jar", jar())
                .write("org/tool/fetch.log", noise(9))
                .write(NODE, gzip())
                .store();
        assertThat(restored()).containsExactly(NODE);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void linksAndProgramsStayOut() throws IOException {
        CiMachine machine = including().restore().write(NODE, gzip()).write(FOLDER + "node", noise(9));
        assertThat(machine.path(FOLDER + "node").toFile().setExecutable(true)).isTrue();
        Files.createSymbolicLink(machine.path(FOLDER + "link"), Files.writeString(temp.resolve("outside"), "text"));
        machine.store();
        assertThat(restored()).containsExactly(NODE);
    }

    @Test
    void itExpiresSinceNothingTellsOfItsUse() throws IOException {
        including().restore().write(NODE, gzip()).store();
        letPass(Duration.ofDays(15));
        assertThat(including().build().log()).contains("dropped 1 file");
        including().restore().write(NODE, gzip()).store();
        assertThat(restored()).containsExactly(NODE);
    }
}
