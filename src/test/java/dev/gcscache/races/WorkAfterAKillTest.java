package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.files.restore.Target;
import dev.gcscache.machine.Progress;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A restore is killed between two of its renames, and someone works on before the next goal. */
class WorkAfterAKillTest {
    private Workspace machine;

    @BeforeEach
    void killASwap(@TempDir Path temp) throws Exception {
        for (int step = 1; machine == null || !isNew("b") || isNew("c"); step++) {
            assertThat(step).isLessThan(100);
            machine = new Workspace(temp.resolve("try" + step))
                    .set("directories", "out")
                    .write("out/a", "old")
                    .write("out/b", "old")
                    .write("out/c", "old");
            int first = step;
            FailingDisk disk = new FailingDisk(temp.getFileSystem(), change -> change >= first);
            Target target =
                    new Target(disk.wrap(machine.path("out")), RestoreMode.MERGE, Selection.everything(), false);
            try (Staging staging = new Staging(1, machine.log(), new Progress())) {
                staging.claim(List.of(target));
                Path staged = Files.createDirectory(staging.rootFor(target));
                for (String name : List.of("a", "b", "c")) {
                    Files.writeString(staged.resolve(name), "new");
                }
                staging.swap();
            } catch (IOException killed) {
                assertThat(disk.hasFailed()).isTrue();
            }
        }
        // File times advance in steps.
        Thread.sleep(30);
        machine.write("out/a", "edited");
    }

    private boolean isNew(String name) throws IOException {
        Path file = machine.path("out/" + name);
        return Files.exists(file) && Files.readString(file).equals("new");
    }

    @Test
    void theEditSurvivesAndTheRestIsPutBack() {
        machine.load();

        assertThat(machine.path("out/a")).hasContent("edited");
        assertThat(machine.path("out/b")).hasContent("old");
        assertThat(machine.log().text()).contains("Keeping " + machine.path("out/a"));
    }

    @Test
    void aTreeThatWasJustPutBackIsNotStored() {
        machine.set("checksumValue", "new");

        assertThatThrownBy(machine::store).hasMessageContaining("Make them again");
        assertThat(machine.load().hit()).isFalse();
    }
}
