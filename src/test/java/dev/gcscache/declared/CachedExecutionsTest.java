package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.entry.Effect;
import dev.gcscache.report.BuildSummary;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the steps run, and when their result is stored. */
class CachedExecutionsTest extends TwoProjects {
    @BeforeEach
    void addASecondStep() throws IOException {
        onBoth(both -> both.step("two", project -> {
            project.machine.write("out/B.java", "made");
            project.additions.add(project.effect(Effect.Kind.PROPERTY, "done", "yes"));
        }));
    }

    @Test
    void theStoreFollowsTheLastAndAHitReplaysEachInItsTurn() throws IOException {
        assertThat(first.pass("one")).contains("miss, no entry");
        assertThat(store.names()).isEmpty();
        assertThat(first.pass("two")).contains("stored 2 files");

        assertThat(second.pass("one")).contains("hit, restored 2 files");
        assertThat(second.additions).isEmpty();
        assertThat(second.pass("two")).isBlank();
        assertThat(second.additions).hasSize(1);
        assertThat(second.ran).isEmpty();
    }

    @Test
    void aFailureIsTheStepsOwnAndNothingIsStored() throws IOException {
        IllegalStateException failure = new IllegalStateException("theirs");
        first.also(project -> {
            throw failure;
        });
        assertThatThrownBy(() -> first.pass("one")).isSameAs(failure);
        first.pass("two");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void leftoversAreDeletedUnlessThePomSaysOtherwise() throws IOException {
        first.machine.write("out/Dead.java", "");
        assertThat(first.build()).contains("stored 2 files").doesNotContain("WARNING");
        second.machine.write("out/Dead.java", "").set("leftovers", "warn").set("checksumValue", "2");
        assertThat(second.build()).contains("not stored", "(out/Dead.java)");
    }

    @Test
    void restoreStaleBringsNoOutputOfADeletedInputIntoTheResult() throws IOException {
        first.also(project -> project.machine.write("out/Dead.java", "")).build();
        second.machine.set("restoreStale", "true").set("checksumValue", "2");

        assertThat(second.build()).contains("stored 2 files");
        assertThat(second.machine.path("out/Dead.java")).doesNotExist();
    }

    @Test
    void aReadOnlyMachineReplaysItsOwnRun() {
        first.machine.set("readOnly", "true");
        first.build();

        assertThat(first.build()).contains("hit, up to date");
        assertThat(first.ran).isEmpty();
        assertThat(first.additions).containsExactly(first.effect(Effect.Kind.PROPERTY, "done", "yes"));
    }

    @ParameterizedTest
    @CsvSource({"true, wrote no file", "false, did not make"})
    void anEmptyResultIsNeverStored(boolean makesDirectory, String cause) throws IOException {
        first.step("one", project -> {})
                .step(
                        "two",
                        project ->
                                Files.createDirectories(project.machine.path(makesDirectory ? "out/empty" : "other")));
        assertThat(first.build()).contains("[WARNING] deps: The executions " + cause, "add the flag to directories");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void anInputThatChangesUnderTheStepsStopsTheStore() throws IOException {
        first.machine.write("in", "1").set("checksumFile", "in");

        assertThat(first.also(project -> project.machine.write("in", "2")).build())
                .contains("not stored, because an input changed while the work ran (in changed)");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void stepsThatAnUnknownSwitchTurnedOffDoNotStoreWhatWasThere() throws IOException {
        first.machine.write("out/Old.java", "").set("leftovers", "keep");

        assertThat(first.step("one", project -> {}).step("two", project -> {}).build())
                .contains("not stored, because the executions changed no file");
        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"skip, compile", "skipMain, compile", "skipTests, test", "skipITs, integration-test"})
    void aSkippedStepLeavesTheFilesAndTheCacheAlone(String parameter, String phase) throws IOException {
        first.phase = phase;
        first.machine.write("out/Mine.java", "");
        assertThat(first.configure("two", parameter, "true").build())
                .contains("not used, because gen@two is skipped")
                .doesNotContain("WARNING");
        assertThat(first.ran).containsExactly("one", "two");
        assertThat(first.machine.path("out/Mine.java")).exists();
        assertThat(store.server().requests()).isEmpty();
    }

    @Test
    void anotherPluginThatWritesAmongTheStepsStopsTheStore() throws IOException {
        first.pass("one");
        first.machine.write("out/Foreign.java", "");
        assertThat(first.pass("two")).contains("not stored, because another plugin changed the cached directories");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void oneThatConfiguresALaterStepStopsTheStoreAndEndsAHit() throws IOException {
        second.pass("one");
        assertThat(second.configure("two", "option", "b").pass("two"))
                .contains("not stored, because another plugin changed gen@two: option");
        assertThat(store.names()).isEmpty();

        first.build();
        assertThat(first.restart().pass("one")).contains("hit");
        assertThat(first.configure("two", "option", "b").pass("two")).contains("the rest runs after all");
        assertThat(first.ran).containsExactly("two");
    }

    @Test
    void soDoesOneThatChangesTheDependencies() throws IOException {
        second.pass("one");
        second.dependencies = "a:b:2";
        assertThat(second.pass("two")).contains("not stored, because another plugin changed dependencies");
        assertThat(store.names()).isEmpty();

        first.build();
        first.restart().pass("one");
        first.dependencies = "a:b:2";
        assertThat(first.pass("two")).contains("the rest runs after all");
        assertThat(first.ran).containsExactly("two");
    }

    @Test
    void aWriteAmongTheStepsEndsAHit() throws IOException {
        first.build();
        second.pass("one");
        second.machine.write("out/A.java", "patched");

        assertThat(second.pass("two")).contains("the rest runs after all", "the cached directories");
        assertThat(second.ran).containsExactly("two");
    }

    @Test
    void theOrderWithinAPhaseCounts() {
        first.build();
        second.moveLast("one");

        assertThat(second.build()).contains("miss, ", "list of goals");
        assertThat(second.ran).containsExactly("two", "one");
    }

    @Test
    void aForkThroughTheFirstStepKeepsWhatTheSecondMade() throws IOException {
        first.machine.set("readOnly", "true");
        first.pass("one", "two", "one");

        assertThat(first.ran).containsExactly("one", "two", "one");
        assertThat(first.machine.path("out/B.java")).exists();
    }

    @Test
    void aForkAmongTheStepsDisturbsNeitherAStoreNorAHit() throws IOException {
        onBoth(both -> both.step("three", project -> project.machine.write("out/C.java", "made")));

        assertThat(first.pass("one", "two", "one", "three"))
                .contains("stored 3 files")
                .doesNotContain("WARNING");
        assertThat(second.pass("one", "two", "one", "three"))
                .containsOnlyOnce("hit, ")
                .doesNotContain("WARNING");
        assertThat(second.ran).isEmpty();
    }

    @Test
    void aForkAfterAHitKeepsWhatAnotherPluginDidSince() throws IOException {
        first.build();
        second.build();
        second.machine.write("out/B.java", "patched");

        assertThat(second.pass("one")).contains("gen@one (run) runs this time").doesNotContain("WARNING");
        assertThat(second.ran).containsExactly("one");
        assertThat(second.machine.path("out/B.java")).hasContent("patched");
    }

    @Test
    void aStepMayConfigureTheNext() throws IOException {
        onBoth(both -> both.also(project -> project.configure("two", "option", "from one")));
        assertThat(first.build()).contains("deps: stored").doesNotContain("WARNING");
    }

    @ParameterizedTest
    @CsvSource({
        "skip, true, Skipping the cache",
        "readOnly, true, because readOnly is set",
        "bucketUrl, gs://absent, Running the executions without the cache"
    })
    void withoutTheStoreTheStepsRun(String parameter, String value, String line) throws IOException {
        first.machine.set(parameter, value);
        assertThat(first.build()).contains(line);
        assertThat(first.ran).containsExactly("one", "two");
        assertThat(first.machine.log().warnings()).isEmpty();
        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"3600000, 'hit; saved (59\\.\\d|60\\.0) min', saved", "1, hit; the work takes only 1 ms, cost"})
    void aHitAndTheSummarySayWhatWasSaved(long millis, String result, String total) throws IOException {
        first.build();
        String name = "shop/metadata/main/deps.json";
        store.put(
                name,
                new String(store.get(name), UTF_8)
                        .replaceAll("\"workMillis\" ?: \\d+,", "")
                        .replace("\"platform\"", "\"workMillis\": " + millis + ", \"platform\"")
                        .getBytes(UTF_8));
        store.server().faults().intercept(request -> CancelledException.sleep(Duration.ofMillis(2)));
        second.machine.inOneBuild();

        assertThat(second.build()).containsPattern("deps.json" + result.substring(3));
        second.machine.set("cacheName", "other");
        second.build();

        assertThat(new BuildSummary(second.machine.build().state()).lines())
                .satisfiesExactly(
                        line -> assertThat(line).matches("Cache deps in shop: " + result),
                        line -> assertThat(line).isEqualTo("Cache other in shop: miss; stored"),
                        line -> assertThat(line).startsWith("Total: 1 of 2 caches hit, and " + total));
    }
}
