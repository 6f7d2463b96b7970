package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.goals.results.BranchIndex;
import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The index is a hint: whatever happens to it costs only time. */
class BranchIndexTest extends GoalFixture {
    private static final String INDEX = "shop/content/main/.gcs-cache/goals/v1/index";

    @Override
    TestStore.Type storeType() {
        return TestStore.Type.BUCKET;
    }

    private FakeGoal building(String source) throws IOException {
        FakeGoal goal = new FakeGoal(store.machine());
        goal.machine.write("src/a.txt", source);
        return goal;
    }

    @ParameterizedTest
    @CsvSource({"10, 0", "100000, 1"})
    void aHitTakesTheIndexesAndOneRequestUnlessItIsTinyAndWritesNothing(int size, int requests) throws IOException {
        FakeGoal first = building("a");
        first.also = () -> Files.write(first.machine.path("target/out/noise"), Trees.noise(size, 1));
        first.build();
        Map<String, Object> before = store.versions();
        store.server().clearRequests();

        assertThat(building("a")
                        .with("branch", "pr/1")
                        .with("fallbackBranches", "main")
                        .build())
                .contains("hit");
        assertThat(store.server().requests()).hasSize(2 + requests);

        store.server().clearRequests();
        assertThat(building("a").build()).contains("hit");
        assertThat(store.server().requests()).hasSize(1 + requests);
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void aRefreshThatRacesWithAnotherBuildReplacesWhatTheIndexHolds() throws IOException {
        building("a").build();
        FakeGoal refresh = building("a").with("goals", "refresh");
        refresh.also = () -> {
            refresh.machine.write("target/out/a.txt", "new");
            store.put(INDEX, store.get(INDEX));
        };
        refresh.build();

        FakeGoal later = building("a");
        assertThat(later.build()).contains("hit");
        assertThat(later.machine.path("target/out/a.txt")).hasContent("new");
    }

    @Test
    void sixteenJobsThatRaceAllSucceedAndEachResultHitsLater() throws Exception {
        store.bucket().limitWriteRate();
        List<Callable<String>> jobs = new ArrayList<>();
        for (int job = 0; job < 16; job++) {
            jobs.add(building("job " + job)::build);
        }
        ExecutorService threads = Executors.newFixedThreadPool(jobs.size());
        for (Future<String> log : threads.invokeAll(jobs)) {
            assertThat(log.get()).contains("stored 1 in the bucket").doesNotContain("WARN");
        }
        threads.shutdown();
        for (int job = 0; job < 16; job++) {
            assertThat(building("job " + job).build()).contains("hit");
        }
    }

    /** The goal is seen to read a file of this name. */
    private FakeGoal reading(String source, String name) throws IOException {
        FakeGoal goal = building(source);
        goal.machine.write(name, "");
        goal.also = () -> Files.readString(goal.machine.path(name));
        return goal;
    }

    @Test
    void aBranchsFirstBuildWritesNoNoteAndItsResultOutlivesItsItem() throws IOException {
        reading("a", "one").build();
        assertThat(store.server().requests())
                .as("the index twice, and the result")
                .hasSize(3);

        store.server().clearRequests();
        reading("b", "two").build();
        assertThat(store.server().requests())
                .as("two more for the note, and a result without reads")
                .hasSize(6);
        assertThat(reading("a", "one").build()).contains("hit");
        assertThat(reading("b", "two").build()).contains("hit");
    }

    @ParameterizedTest
    @CsvSource({"1", "2"})
    void aFirstBuildThatLosesTheRaceForTheIndexLosesNoResult(int races) throws IOException {
        FakeGoal first = reading("a", "one");
        Tasks.Task read = first.also;
        first.also = () -> {
            read.run();
            store.put(INDEX, new byte[0]);
            if (races == 2) {
                store.server()
                        .faults()
                        .always(
                                request ->
                                        INDEX.equals(request.object()) && request.kind() == RequestRecord.Kind.UPLOAD,
                                Fault.status(429));
            }
        };
        first.build();
        store.server().faults().clear();
        assertThat(store.names()).filteredOn(name -> name.contains("/runs-")).hasSize(races - 1);
        reading("b", "two").build();
        assertThat(reading("a", "one").build()).contains("hit");
    }

    @Test
    void aDamagedIndexHidesNoResultAndALostOneIsWrittenAgain() throws IOException {
        building("a").build();
        byte[] whole = store.get(INDEX);
        byte[] flipped = whole.clone();
        flipped[whole.length - 20] ^= 1;
        for (byte[] damaged :
                List.of(flipped, new byte[0], Arrays.copyOf(whole, whole.length / 2), Trees.noise(500, 1))) {
            store.put(INDEX, damaged);
            assertThat(building("a").build()).contains("hit").doesNotContain("WARN");
        }
        store.remove(INDEX);
        assertThat(building("a").build()).contains("miss").doesNotContain("WARN");
        assertThat(building("a").build()).contains("hit");
    }

    @Test
    void theIndexHasOneItemForAnExecutionHoweverOftenItChanges() throws IOException {
        for (int edit = 0; edit < 5; edit++) {
            building("edit " + edit).build();
        }
        assertThat(BranchIndex.read(store.get(INDEX)).byExecution())
                .containsOnlyKeys("com.acme:shop com.acme:shout:all@default", "digests")
                .allSatisfy((execution, items) -> assertThat(items).hasSize(1));
    }

    private String buildOfFive(String source) throws IOException {
        return building(source).build(List.of("a", "b", "c", "d", "e"));
    }

    @Test
    void onlyTheFirstMissesAskForWhatTheBranchNeverHadAndAnOlderStateStillHits() throws IOException {
        buildOfFive("old");
        store.server().clearRequests();

        assertThat(buildOfFive("new")).contains("0 hit, 5 missed");
        assertThat(store.server().requests())
                .filteredOn(request -> request.method().equals("GET") && !INDEX.equals(request.object()))
                .hasSize(2);
        assertThat(buildOfFive("old")).contains("5 hit");
    }

    @Test
    void allResultsOfABuildThatWasKilledBeforeItWroteTheIndexHit() throws IOException {
        buildOfFive("old");
        byte[] before = store.get(INDEX);
        buildOfFive("new");
        store.put(INDEX, before);

        assertThat(buildOfFive("new")).contains("5 hit");
    }

    @Test
    void aBucketThatStallsCostsOneWaitAndOneWarning() throws IOException {
        building("a").build();
        store.server().shape(Duration.ofMinutes(5), 0);
        FakeGoal goal = building("a");
        assertThat(goal.build()).contains("did not answer within 10");
        assertThat(goal.machine.log().warnings()).hasSize(1);
        assertThat(goal.machine.path("target/out/a.txt")).hasContent("A");
    }

    /** A daemon runs the next build in the same JVM. */
    @Test
    void noThreadOutlivesTheBuild() throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        building("a").build();
        building("a").build();
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .extracting(Thread::getName)
                .noneMatch(name -> name.startsWith("gcs-cache"));
    }
}
