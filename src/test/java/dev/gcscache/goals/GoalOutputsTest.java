package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.entry.Effect;
import dev.gcscache.files.restore.Deleter;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.outputs.Witness;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a hit and a miss do to the files of a module. */
class GoalOutputsTest extends GoalFixture {

    @Test
    void aHitRestoresTheFilesAndRepeatsEffectsAndWarningsWithThisCheckoutsPaths() throws IOException {
        FakeGoal first = machine();
        first.warnings.add(first.machine.path("src/a.txt") + " is short");
        first.also = () -> first.apply(new Effect(
                "", Effect.Kind.SOURCES, first.machine.path("target/out").toString(), Map.of()));
        assertThat(first.build()).contains("shop shout:all: miss, no earlier result", "stored 1 in the bucket");

        FakeGoal second = machine();
        assertThat(second.build())
                .contains("hit, restored 1 file, 1 B from main", second.machine.path("src/a.txt") + " is short");
        assertThat(second.machine.path("target/out/a.txt")).hasContent("A");
        assertThat(second.build()).contains("hit, up to date");
        assertThat(second.effects)
                .extracting(Effect::subject)
                .containsExactly(second.machine.path("target/out").toString());
        assertThat(second.runs).isZero();
    }

    @Test
    void aHitRemovesWhatTheGoalNoLongerMakesAndTouchesOnlyWhatDiffers() throws IOException {
        FakeGoal goal = machine();
        goal.machine.write("src/same.txt", "same");
        goal.build();
        goal.machine.write("src/a.txt", "other").write("src/b.txt", "b");
        assertThat(goal.build()).contains("miss, a.txt changed");
        FileTime same = Files.getLastModifiedTime(goal.machine.path("target/out/same.txt"));

        Files.delete(goal.machine.write("src/a.txt", "a").path("src/b.txt"));
        assertThat(goal.build()).contains("hit, restored");
        assertThat(goal.machine.path("target/out").toFile().list()).containsOnly("a.txt", "same.txt");
        assertThat(Files.getLastModifiedTime(goal.machine.path("target/out/same.txt")))
                .isEqualTo(same);
        assertThat(Files.getLastModifiedTime(goal.machine.path("target/out/a.txt")))
                .isGreaterThan(same);
    }

    @Test
    void anEditedOutputIsRestored() throws IOException {
        FakeGoal goal = machine();
        goal.build();
        goal.machine.write("target/out/a.txt", "edited");
        assertThat(goal.build()).contains("hit, restored");
        assertThat(goal.machine.path("target/out/a.txt")).hasContent("A");
    }

    @Test
    void aFileOfAnEarlierGoalStaysAndIsNotStored() throws IOException {
        for (FakeGoal goal : List.of(machine(), machine())) {
            goal.rule = "\"inputs\": \"from\", \"outputs\": \"${to}/*.txt\", \"sideOutputs\": \"to\"";
            String own = goal.machine.module().toString();
            goal.before = () -> goal.machine.write("target/out/copied.properties", own);
            assertThat(goal.build()).containsAnyOf("stored 1", "hit, restored 1 file");
            assertThat(goal.machine.path("target/out/copied.properties")).hasContent(own);
        }
    }

    @Test
    void aFileOfUnknownOriginIsNeverDeletedAndKeepsTheResultOut() throws IOException {
        FakeGoal goal = machine();
        goal.machine.write("target/out/old.txt", "old");
        assertThat(goal.build()).contains("not stored, because target/out/old.txt of an earlier build stayed");
        machine().build();
        assertThat(goal.build()).contains("miss, its output holds target/out/old.txt");
        assertThat(goal.machine.path("target/out/old.txt")).hasContent("old");
    }

    @ParameterizedTest
    @CsvSource({
        "java/gen, true",
        "src/main/java, true",
        "src/main/java/node, true",
        "dist, false",
        "src/main/web/node_modules, false"
    })
    void aGoalThatWritesAmongSourcesIsNotCached(String output, boolean refused) throws IOException {
        FakeGoal goal = machine();
        goal.rule = "\"inputs\": \"${from}/*.txt\", \"outputs\": \"to\"";
        goal.set("to", GoalHost.Kind.PATH, goal.machine.path(output).toString())
                .sourceRoots
                .add(goal.machine.path("java"));

        assertThat(goal.build())
                .contains(refused ? "not cached, because it writes to " + output + ", where its files" : "stored 1");
    }

    @Test
    void anEditOutsideTheBuildDirectoryIsNotReverted() throws IOException {
        FakeGoal goal = machine();
        goal.set("to", GoalHost.Kind.PATH, goal.machine.path("client").toString());
        goal.also = () -> {
            if (!Files.exists(goal.machine.path("client/README"))) {
                goal.machine.write("client/README", "generated");
            }
        };
        goal.build();
        goal.machine.write("client/README", "mine");

        assertThat(goal.build())
                .contains("miss, its output holds client/README", "which someone may have written")
                .doesNotContain("Delete");
        assertThat(goal.machine.path("client/README")).hasContent("mine");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileOutsideTheBuildDirectoryStaysWhenTheGoalNoLongerWritesIt(boolean isStored) throws IOException {
        FakeGoal other = machine();
        FakeGoal goal = machine();
        for (FakeGoal each : List.of(other, goal)) {
            each.set("to", GoalHost.Kind.PATH, each.machine.path("client").toString());
        }
        if (isStored) {
            other.build();
        }
        goal.machine.write("src/kept.txt", "kept");
        goal.build();
        goal.machine.write("src/a.txt", "other");
        assertThat(goal.build()).contains("stored 1");

        Files.delete(goal.machine.write("src/a.txt", "a").path("src/kept.txt"));
        assertThat(goal.build()).contains("not stored, because its output holds client/kept.txt");
        assertThat(goal.machine.path("client/kept.txt")).hasContent("KEPT");
    }

    /** Even root cannot read a path that is too long. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUnreadableFolderInTheBuildDirectoryDoesNotFailTheBuild(boolean isThereBefore) throws IOException {
        FakeGoal goal = machine();
        String deep = ("x".repeat(200) + "/").repeat(12);
        Path outer = Files.createDirectories(goal.machine.path("target/data/" + deep));
        Files.createDirectories(root.resolve("inner/" + deep));
        Tasks.Task nest = () -> Files.move(root.resolve("inner"), outer.resolve("inner"));
        goal.before = isThereBefore ? nest : () -> {};
        goal.also = isThereBefore ? () -> {} : nest;
        try {
            assertThat(goal.build()).contains("not stored, because a file cannot be read");
        } finally {
            Files.move(outer.resolve("inner"), root.resolve("inner"));
        }

        assertThat(goal.runs).isOne();
        assertThat(goal.machine.path("target/out/a.txt")).hasContent("A");
    }

    @Test
    void whatCouldNotBeRepeatedIsNotStored() throws IOException {
        Map<String, IoConsumer<FakeGoal>> cases = Map.of(
                "it wrote target/stray.txt, which its rule does not name",
                        goal -> goal.machine.write("target/stray.txt", ""),
                "a.txt changed while it ran", goal -> goal.machine.write("src/a.txt", "edited"),
                "it made the link target/out/up, which leads out of the module",
                        goal -> Files.createSymbolicLink(goal.machine.path("target/out/up"), Path.of("../../../x")),
                "it added the source root",
                        goal -> goal.apply(new Effect("", Effect.Kind.SOURCES, root.toString(), Map.of())),
                "it changed target/out/copied.txt, which it did not make",
                        goal -> goal.machine.write("target/out/copied.txt", "more"));
        for (String reason : cases.keySet()) {
            FakeGoal goal = machine();
            goal.before = () -> goal.machine.write("target/out/copied.txt", "");
            goal.also = () -> cases.get(reason).accept(goal);
            assertThat(goal.build()).contains("not stored, because " + reason);
        }
        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aResultIsNotStoredAfterACleanOrBesideAnotherBuild(boolean cleans) throws IOException {
        FakeGoal goal = machine();
        goal.also = () -> {
            if (cleans) {
                Deleter.delete(goal.machine.path("target"));
            } else {
                Witness.disturb(goal.machine.path("target"));
            }
            goal.machine.write("target/out/b.txt", "the rest");
        };

        assertThat(goal.build())
                .contains("not stored, because target was cleaned, or used by another build, while it ran");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void aFailureIsNotStoredAndItsFilesDoNotHinderTheNextRun() throws IOException {
        FakeGoal goal = machine();
        goal.machine.write("src/b.txt", "b");
        goal.also = () -> {
            throw new IllegalStateException("failed");
        };
        assertThatThrownBy(goal::build).hasMessage("failed");
        assertThat(store.names()).isEmpty();
        Files.delete(goal.machine.path("src/b.txt"));
        goal.also = () -> {};
        assertThat(goal.build()).contains("stored 1");
        assertThat(goal.machine.path("target/out/b.txt")).doesNotExist();
    }

    @Test
    void pathsInLinksAndInNamedFilesMoveWithTheCheckout() throws IOException {
        FakeGoal first = machine();
        FakeGoal second = machine();
        first.rule = second.rule = FakeGoal.RULE + ", \"relocate\": \"${to}/*.lst\", \"backdate\": \"${to}/a.txt\"";
        first.also = () -> Files.createSymbolicLink(
                first.machine
                        .write("target/out/all.lst", first.machine.path("src").toString())
                        .path("target/out/link"),
                first.machine.path("target/out/a.txt"));
        first.build();
        second.build();
        assertThat(second.machine.path("target/out/all.lst"))
                .hasContent(second.machine.path("src").toString());
        assertThat(Files.readSymbolicLink(second.machine.path("target/out/link")))
                .isEqualTo(second.machine.path("target/out/a.txt"));
        assertThat(Files.getLastModifiedTime(second.machine.path("target/out/a.txt")))
                .isLessThan(Files.getLastModifiedTime(second.machine.path("src/a.txt")));
    }

    @Test
    void verifyNamesWhatDiffersAndRefreshReplacesIt() throws IOException {
        machine().build();
        assertThat(machine().with("goals", "verify").build()).contains("1 verified, 0 of them wrong");
        FakeGoal goal = machine();
        goal.also = () -> goal.machine.write("target/out/a.txt", "new").write("target/out/b.txt", "");
        assertThatThrownBy(goal.with("goals", "verify")::build)
                .hasMessageContainingAll("target/out/a.txt differs", "target/out/b.txt is not in the stored result");
        goal.with("goals", "refresh").build();
        FakeGoal later = machine();
        later.build();
        assertThat(later.machine.path("target/out/a.txt")).hasContent("new");
    }
}
