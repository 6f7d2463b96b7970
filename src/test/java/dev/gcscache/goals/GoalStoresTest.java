package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Effect;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.files.FileTotals;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who reads and writes which results, and what happens when the bucket cannot be trusted. */
class GoalStoresTest extends GoalFixture {

    @Override
    TestStore.Type storeType() {
        return TestStore.Type.BUCKET;
    }

    private String result() throws IOException {
        return store.names().stream()
                .filter(Coordinates::isGoalResult)
                .findFirst()
                .orElseThrow();
    }

    /** The index would serve its own copy. */
    private void putResult(byte[] bytes) throws IOException {
        store.put(result(), bytes);
        store.put(result().replaceFirst("[^/]*$", "index"), new byte[0]);
    }

    @Test
    void aBranchReadsMainAndMainNeverReadsABranch() throws IOException {
        FakeGoal shared = machine().with("branch", "pr/7");
        shared.build();
        assertThat(store.names())
                .isNotEmpty()
                .allMatch(name -> name.startsWith("shop/content/pr/7/.gcs-cache/goals/v1/"));
        // Even the files that the branch's build has left on the machine are not trusted.
        assertThat(shared.with("branch", "main").build()).contains("miss");
        assertThat(machine()
                        .with("branch", "pr/8")
                        .with("fallbackBranches", "main")
                        .build())
                .contains("hit, restored 1 file, 1 B from main");
    }

    @Test
    void aDeveloperReadsTheBucketAndWritesOnlyAtHome() throws IOException {
        machine().build();
        Map<String, Object> before = store.versions();
        FakeGoal own = machine().ofADeveloper();
        assertThat(own.build()).contains("from main");
        own.machine.write("src/a.txt", "b");
        assertThat(own.build()).contains("kept 1 on this machine");
        own.machine.write("src/a.txt", "c");
        own.build();
        own.machine.write("src/a.txt", "b");
        assertThat(own.build()).contains("from this machine");
        assertThat(store.versions()).isEqualTo(before);
        own.machine.write("src/a.txt", "d");
        assertThat(own.with("goals.readOnly", "false").build()).contains("stored 1 in the bucket");
    }

    @Test
    void theResultsAtHomeKeepToTheirLimit() throws IOException {
        FakeGoal own = machine().ofADeveloper().with("goals.localSize", "2kB");
        for (int edit = 0; edit < 10; edit++) {
            own.machine.write("src/a.txt", "edit " + edit);
            own.build();
        }
        assertThat(Stream.of(own.machine.home().resolve("goals/v1").toFile().listFiles())
                        .mapToLong(File::length)
                        .sum())
                .isBetween(1000L, 2000L);
    }

    @Test
    void aResultThatIsCutOrFlippedAnywhereIsAMissAndIsReplaced() throws IOException {
        machine().build();
        byte[] whole = store.get(result());
        for (int at : List.of(0, 3, 20, whole.length / 2, whole.length - 30, whole.length - 5)) {
            byte[] flipped = whole.clone();
            flipped[at] ^= 0x55;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
                putResult(damaged);
                FakeGoal goal = machine();
                assertThat(goal.build()).as("at %d", at).contains("is damaged", "stored 1");
                assertThat(Trees.contents(goal.machine.path("target"))).containsOnlyKeys("", "out", "out/a.txt");
            }
        }
        assertThat(machine().build()).contains("hit");
    }

    @Test
    void aForgedResultChangesNothingOutsideTheGoalsOutputs() throws IOException {
        machine().build();
        Map<String, IoConsumer<Workspace>> forgeries = Map.of(
                "no output of this goal", forger -> forger.write("pom.xml", "forged"),
                "leads out of the module",
                        forger -> Files.createSymbolicLink(forger.path("target/out/key"), root.resolve("secret")),
                "it claims that the goal added the source root", forger -> {});
        for (String reason : forgeries.keySet()) {
            Workspace forger = store.machine().write("target/out/a.txt", "forged");
            forgeries.get(reason).accept(forger);
            List<Effect> effects = reason.contains("claims")
                    ? List.of(new Effect("", Effect.Kind.SOURCES, "../other", Map.of()))
                    : List.of();
            String key = result().substring(result().lastIndexOf('/') + 1);
            try (ResultFile file = new ResultFile()) {
                file.pack(
                        forger.module(),
                        new TreeSet<>(Trees.contents(forger.module()).keySet()),
                        Map.of(),
                        summary -> new ResultHeader(
                                key,
                                Instant.now(),
                                new WorkDone(Map.of(), false, Duration.ZERO, effects),
                                List.of(),
                                "",
                                List.of(),
                                summary.totals(),
                                summary.entries(),
                                ""),
                        1,
                        forger.log());
                putResult(Files.readAllBytes(file.file()));
            }
            FakeGoal goal = machine();
            assertThat(goal.build()).contains(reason);
            assertThat(goal.machine.path("pom.xml")).isEmptyFile();
            assertThat(goal.machine.path("target/out/a.txt")).hasContent("A");
        }
    }

    @Test
    void aBucketThatIsGoneIsOneWarning() throws IOException {
        FakeGoal goal = machine().with("bucketUrl", "gs://gone");
        goal.build();
        assertThat(goal.machine.log().warnings()).hasSize(1);
        assertThat(goal.machine.path("target/out/a.txt")).hasContent("A");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUploadThatFailedIsMadeByTheNextBuild(boolean onCi) throws IOException {
        FakeGoal goal = (onCi ? machine() : machine().ofADeveloper()).with("goals.readOnly", "false");
        store.server().faults().always(request -> !request.method().equals("GET"), Fault.status(503));
        assertThat(goal.build()).contains("503").doesNotContain("stored 1");
        store.server().faults().clear();

        assertThat(goal.build()).contains("hit, up to date", "stored 1 in the bucket");
        assertThat(goal.build()).doesNotContain("stored 1");
        assertThat(machine().build()).contains("hit, restored");
    }

    @Test
    void aBucketThatKeepsRefusingIsNotSaidToBeSilent() throws IOException {
        store.server().faults().always(request -> true, Fault.status(503));
        FakeGoal goal = machine().with("retryDelay", "30s").with("maxRetryDelay", "30s");
        assertThat(goal.build()).doesNotContain("did not answer").contains("503");
    }

    /** The file is sparse. */
    @Test
    void aResultThatIsSlowerThanItsGoalIsNotStoredAndStaysUpToDate() throws IOException {
        FakeGoal goal = machine();
        goal.also = () -> {
            try (RandomAccessFile file =
                    new RandomAccessFile(goal.machine.path("target/out/large").toFile(), "rw")) {
                file.setLength(100_000_000_000L);
            }
        };
        assertThat(goal.build()).contains("not stored, because a hit on 2 files, 100.0 GB would take about");
        assertThat(store.names()).isEmpty();
        assertThat(goal.build()).contains("hit, up to date");
    }

    @Test
    void aStoredResultThatIsSlowerThanItsGoalIsNotDownloaded() throws IOException {
        machine().build();
        String key = result().substring(result().lastIndexOf('/') + 1);
        byte[] header = new ResultHeader(
                        key,
                        Instant.now(),
                        WorkDone.UNKNOWN,
                        List.of(),
                        "",
                        List.of(),
                        new FileTotals(1, 1L << 30),
                        3,
                        "")
                .toBytes();
        putResult(ByteBuffer.allocate(8 << 20).putInt(header.length).put(header).array());
        store.server().clearRequests();

        assertThat(machine().with("goals.readOnly", "true").build()).contains("miss, a hit on 1 file, 1.1 GB");
        assertThat(store.server().requests())
                .as("the index, the notes on runs, and the start of the result")
                .hasSize(3);
    }

    /** The key is made again between the look at what the goal has made and the packing. */
    @ParameterizedTest
    @ValueSource(strings = {"edit", "delete", "fail"})
    void whatHappensAfterTheGoalStoresNothingAndFailsNoBuild(String event) throws IOException {
        FakeGoal goal = machine();
        File made = goal.machine.path("target/out/a.txt").toFile();
        goal.also = () -> goal.machine.write("target/out/b.txt", "b");
        goal.parameters.put("hook", new GoalHost.Parameter(GoalHost.Kind.VALUE, new AbstractList<>() {
            @Override
            public int size() {
                if (goal.runs == 1) {
                    switch (event) {
                        case "edit" -> made.setLastModified(1000);
                        case "delete" -> made.delete();
                        default -> throw new IllegalStateException("surprise");
                    }
                }
                return 0;
            }

            @Override
            public ParameterText get(int index) {
                throw new IndexOutOfBoundsException();
            }
        }));

        assertThat(goal.build())
                .contains(
                        event.equals("fail")
                                ? "cannot keep its result: surprise."
                                : "not stored, because target/out/a.txt changed after the goal had ended");
        assertThat(store.names()).isEmpty();
        goal.parameters.remove("hook");
        assertThat(goal.build()).contains("miss");
    }

    @Test
    void aDownloadThatOutlastsTheGoalIsGivenUp() throws IOException {
        FakeGoal first = machine();
        first.also = () -> Files.write(first.machine.path("target/out/large"), Trees.noise(3 << 20, 1));
        first.build();
        // The first look at the result is as quick as ever.
        store.server()
                .faults()
                .rule(
                        request -> String.valueOf(request.object()).matches(".*/\\w{64}")
                                && request.kind() == RequestRecord.Kind.DOWNLOAD,
                        2,
                        1,
                        Fault.delay(Duration.ofSeconds(6)));

        FakeGoal second = machine();
        assertThat(second.build())
                .contains("miss, its result has not arrived in")
                .doesNotContain("withdrawn");
        assertThat(second.runs).isEqualTo(1);
    }

    @Test
    void aLargeResultTravelsInParts() throws IOException {
        FakeGoal first = machine();
        first.also = () -> Files.write(first.machine.path("target/out/large"), Trees.noise(20 << 20, 1));
        first.build();
        FakeGoal second = machine();
        assertThat(second.build()).contains("hit");
        assertThat(Trees.contents(second.machine.path("target")))
                .isEqualTo(Trees.contents(first.machine.path("target")));
        assertThat(store.server().requests().stream()
                        .mapToLong(RequestRecord::bytesOut)
                        .sum())
                .as("no part is fetched twice")
                .isLessThan((20 << 20) + 500_000);
    }

    @Test
    void listAndDoctorShowResultsAndPruneSparesThoseInUse() throws IOException {
        machine().build();
        FakeGoal other = machine();
        other.machine.write("src/a.txt", "idle");
        other.build();
        store.backdate("goals", Duration.ofDays(30));
        machine().build();

        Workspace keeper = store.machine().set("cacheName");
        keeper.goals().doctor(false);
        assertThat(keeper.log().text()).contains("shop on main has 2 results");
        keeper.set("branch").goals().list();
        assertThat(keeper.log().text()).containsPattern("main +goals .* 2 results");
        keeper.set("olderThan", "14d").goals().prune();
        assertThat(keeper.log().text())
                .containsPattern("Deleted 0 entries, 0 B, and 1 result of goals, .*; kept .* 1 result of goals");
        assertThat(machine().build()).contains("hit");
        keeper.set("olderThan").set("maxTotalSize", "1B").goals().prune();
        assertThat(store.names()).isEmpty();
    }

    /** The sample was stored by the first release that had this cache. */
    @Test
    void aResultOfFormatOneOpensWhole() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/format-goal-1.result");
                ResultFile file = new ResultFile()) {
            Files.write(file.file(), in.readAllBytes());
            ResultHeader header = file.unpack("sample", root.resolve("module"), root, 1, new RecordingReporter());
            assertThat(root.resolve("module/target/out/a.txt")).hasContent("A");
            assertThat(root.resolve("module/target/out/run.sh")).isExecutable();
            assertThat(root.resolve("module/target/out/link")).isSymbolicLink();
            assertThat(header.work().effects())
                    .extracting(Effect::kind, Effect::subject)
                    .containsExactly(org.assertj.core.groups.Tuple.tuple(Effect.Kind.MAIN_ARTIFACT, "target/out"));
            assertThat(header.relocate(header.warnings().get(0), List.of("/m2", "/here")))
                    .isEqualTo("/here/src/a.txt is short");
        }
    }
}
