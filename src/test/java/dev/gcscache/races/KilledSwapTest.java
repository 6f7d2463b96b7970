package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.files.restore.Target;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Stops a restore of several targets at each of its changes to the disk in turn. */
class KilledSwapTest {
    private static final List<String> TARGETS = List.of("a", "deep/b", "file", "fresh");

    private final Reporter log = new RecordingReporter();

    /** The ways in which a tree gets into its target. */
    enum Way {
        REPLACE,
        MERGE,
        REPLACE_WITH_EXCLUDES,
        IN_PLACE;

        Target target(Path path) {
            return new Target(
                    path,
                    this == MERGE || this == IN_PLACE ? RestoreMode.MERGE : RestoreMode.REPLACE,
                    Selection.of(List.of(), this == REPLACE_WITH_EXCLUDES ? List.of("**/*.log") : List.of()),
                    this == IN_PLACE);
        }
    }

    @ParameterizedTest
    @EnumSource
    void afterAKillAtAnyStepTheNextRunLeavesAllTargetsOldOrAllNew(Way way) throws IOException {
        sweep(way, true);
    }

    @ParameterizedTest
    @EnumSource
    void aFailureOfAnyStepLeavesAllTargetsAsTheyWere(Way way) throws IOException {
        sweep(way, false);
    }

    private void sweep(Way way, boolean killed) throws IOException {
        Map<String, String> restored;
        try (FileSystem disk = disk()) {
            assertThat(restore(module(disk), way)).isTrue();
            restored = Trees.contents(disk.getPath("/module"));
            assertThat(restored).containsKeys("a/lib/new", "deep/b/lib/new", "fresh/lib/new");
        }
        Set<Boolean> endings = new HashSet<>();
        for (int step = 1; ; step++) {
            try (FileSystem disk = disk()) {
                Path module = module(disk);
                Map<String, String> contents = Trees.contents(module);
                List<Map<String, String>> before = insides(module);
                int first = step;
                FailingDisk failing = new FailingDisk(disk, change -> killed ? change >= first : change == first);
                boolean swapped = restore(failing.wrap(module), way);
                if (!failing.hasFailed()) {
                    break;
                } else if (!killed && !swapped) {
                    assertThat(insides(module)).as("step %d", step).isEqualTo(before);
                }
                recoverOne(disk, module.resolve(TARGETS.get(step % TARGETS.size())));
                for (String name : TARGETS) {
                    staging().recover(module.resolve(name));
                }
                assertThat(Trees.contents(module)).as("step %d", step).isEqualTo(swapped ? restored : contents);
                if (!swapped) {
                    assertThat(insides(module)).as("step %d", step).isEqualTo(before);
                }
                endings.add(swapped);
            }
        }
        assertThat(endings).containsExactlyInAnyOrder(false, true);
    }

    /** Each try is killed in turn, a little later than the one before. */
    private void recoverOne(FileSystem disk, Path target) {
        for (int step = 1; ; step += 3) {
            int first = step;
            FailingDisk failing = new FailingDisk(disk, change -> change >= first);
            try {
                staging().recover(failing.wrap(target));
            } catch (IOException e) {
                assertThat(failing.hasFailed()).as(e.toString()).isTrue();
            }
            if (!failing.hasFailed()) {
                return;
            }
        }
    }

    /** With modes and times. A target's own time is left out, since a work area inside it moves that. */
    private static List<Map<String, String>> insides(Path module) throws IOException {
        List<Map<String, String>> trees = new ArrayList<>();
        for (String name : List.of("a/lib", "deep/b/lib", "file", "fresh")) {
            trees.add(Trees.snapshot(module.resolve(name)));
        }
        return trees;
    }

    private boolean restore(Path module, Way way) {
        List<Target> targets =
                TARGETS.stream().map(name -> way.target(module.resolve(name))).toList();
        boolean swapped = false;
        try (Staging staging = staging()) {
            staging.claim(targets);
            for (Target target : targets) {
                write(staging.rootFor(target), target.path().endsWith("file"), "new");
            }
            staging.swap();
            swapped = true;
        } catch (IOException e) {
            assertThat(e).hasMessage("Input/output error");
        }
        return swapped;
    }

    private Staging staging() {
        return new Staging(1, log, new Progress());
    }

    private static FileSystem disk() {
        return Jimfs.newFileSystem(
                Configuration.unix().toBuilder().setAttributeViews("unix").build());
    }

    private static Path module(FileSystem disk) throws IOException {
        Path module = disk.getPath("/module");
        for (String name : List.of("a", "deep/b", "file")) {
            write(module.resolve(name), name.equals("file"), "old");
        }
        Files.writeString(module.resolve("a/lib/local.log"), "local");
        return module;
    }

    private static void write(Path root, boolean file, String version) throws IOException {
        if (file) {
            Files.writeString(root, version);
            return;
        }
        Path lib = Files.createDirectories(root.resolve("lib"));
        Files.writeString(lib.resolve("both"), version);
        Files.writeString(lib.resolve(version), version);
    }
}
