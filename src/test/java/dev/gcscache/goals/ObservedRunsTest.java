package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.agent.Event;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.results.BranchIndex;
import dev.gcscache.goals.results.RunNotes;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.Jars;
import dev.gcscache.testing.TestStore;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What follows from the agent's events. */
class ObservedRunsTest extends GoalFixture {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rf./data/a.txt                   | data/a.txt                 | a.txt changed
            rf./data/a.txt                   | data/b.txt                 |
            a0./data/b.txt                   | data/b.txt                 | b.txt changed
            af./data/a.txt                   | data/a.txt                 | a.txt changed
            ld./data                         | data/b.txt                 | the list of files in ./data changed
            ld./data                         | data/a.txt                 |
            r-./target/classes/a/ATest.class | target/classes/a/ATest.class | ATest.class changed
            a-./target/classes/a/ATest.class | target/classes/a/ATest.class |
            a-./target/classes/b/c/d.txt     | target/classes/b/c/d.txt   | b changed
            a-./target/classes/a/d.txt       | target/classes/a/e.txt     |
            $-                               | target/classes/a/BTest.class | a.BTest is new
            """)
    void aChangedFileIsAMissExactlyIfTheRunCouldTell(String event, String file, String cause) throws IOException {
        tests(event).build();
        FakeGoal later = tests(event);
        later.machine.write(file, "changed");
        assertThat(later.build()).contains(cause == null ? "hit, restored" : "miss, " + cause);
    }

    @ParameterizedTest
    @CsvSource({
        "v-MODE, MODE, false",
        "v-MODE, OTHER, true",
        "V-, OTHER, false",
        "V-, GITHUB_RUN_ID, true",
        "V-, BUILD_NUMBER, true",
        "V-, BASH_ENV, true",
        "V-, BUILD_MODE, false",
        "V-, RUN_SLOW_TESTS, false",
        "V-, FF_NEW_CHECKOUT, false",
        "v-GITHUB_RUN_ID, GITHUB_RUN_ID, false",
        "$-, TZ, false"
    })
    void aVariableCountsIfItWasAskedForOrIfAllWereAndItIsNotIncidental(String event, String name, boolean hits)
            throws IOException {
        tests(event).build();
        FakeGoal later = tests(event);
        later.machine.variable(name, "x");
        assertThat(later.build()).contains(hits ? "hit, restored" : "miss, the variable " + name);
    }

    @Test
    void commonWordsAreIncidentalOnlyOnTheServiceThatTakesThem() throws IOException {
        for (String attempt : List.of("1", "2")) {
            FakeGoal goal = tests("V-");
            goal.machine.variable("TF_BUILD", "True").variable("SYSTEM_JOBATTEMPT", attempt);
            assertThat(goal.build()).contains(attempt.equals("1") ? "stored 1" : "hit, restored");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "run.slow, false",
        "session.timeout, false",
        "path, false",
        "build.number, true",
        "revision, true",
        "session.rootDirectory, true"
    })
    void aPropertyCountsForARunThatCopiedAllUnlessItDescribesTheBuild(String name, boolean hits) throws IOException {
        tests("P-").build();
        FakeGoal later = tests("P-");
        later.properties.put(name, "x");

        assertThat(later.build()).contains(hits ? "hit, restored" : "miss, the property " + name);
    }

    @Test
    void theReportsOfOtherTestsStayAfterARunAndAfterAHit() throws IOException {
        FakeGoal goal = tests("p-mode");
        for (String test : List.of("one", "two", "one")) {
            goal.set("test", GoalHost.Kind.VALUE, test).also = () -> {
                assertThat(goal.machine.path("target/out/one.txt")).doesNotExist();
                goal.machine.write("target/out/" + test + ".txt", test);
            };
            goal.build();
        }

        assertThat(goal.runs).isEqualTo(2);
        assertThat(goal.machine.path("target").toFile().list()).containsOnly("classes", "out");
        assertThat(goal.machine.path("target/out").toFile().list()).containsOnly("TEST-a.xml", "one.txt", "two.txt");
        assertThat(goal.build()).contains("hit, up to date");
        FakeGoal fresh = tests("p-mode").set("test", GoalHost.Kind.VALUE, "two");
        assertThat(fresh.build()).contains("hit");
        assertThat(fresh.machine.path("target/out/one.txt")).doesNotExist();
    }

    @Test
    void theShareOfCoverageThatAnUnknownBuildLeftIsTheTestsOwn() throws IOException {
        FakeGoal goal = tests();
        String share = "target/" + OutputSurvey.coverageShareOf(goal.id());
        goal.machine.write(share, "earlier");
        goal.also = () -> goal.machine.write(share, "now");

        assertThat(goal.build()).contains("stored 1");
    }

    @Test
    void aFileInTheUsersHomeIsNamedAsOnAnyMachine() throws IOException {
        FakeGoal goal = tests();
        Path file = goal.machine.userHome().resolve(".tool");
        goal.events.add("w0" + file);
        goal.also = () -> Files.writeString(file, "");

        assertThat(goal.build()).contains("it left ~/.tool outside the build directory");
    }

    @Test
    void aFileWithTheMachinesPathsCountsWithoutThemIfTheRuleRelocatesIt() throws IOException {
        List<String> logs = new ArrayList<>();
        for (String version : List.of("1", "1", "2")) {
            FakeGoal goal = tests("af./target/model.dat", "rf./target/model.dat");
            goal.set("argLine", GoalHost.Kind.VALUE, "-Dmodel=\"" + goal.machine.path("target/model.dat") + "\"");
            goal.rule += ", \"relocate\": \"./target/model.dat\"";
            goal.machine.write(
                    "target/model.dat", goal.machine.module() + " " + goal.machine.repository() + "/" + version);
            logs.add(goal.build());
        }

        assertThat(logs.get(1)).contains("hit, restored");
        assertThat(logs.get(2)).contains("miss, model.dat changed");
    }

    @Test
    void aSecretThatWasTakenForAFileIsNotStored() throws IOException {
        FakeGoal goal = tests("a0./correct-horse-battery");
        goal.machine.variable("SIGNING_KEY", "correct-horse-battery");

        assertThat(goal.build())
                .contains("not stored, because it took a secret")
                .doesNotContain("horse");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void surefiresFilesInTheTemporaryFolderDoNotCount() throws IOException {
        assertThat(tests("rf" + root.resolve("tmp/surefire123/surefirebooter.jar"))
                        .build())
                .contains("stored 1");
    }

    @Test
    void aFileThatArrivedBeforeTheJvmStartedHasNotChangedUnderIt() throws IOException {
        FakeGoal goal = tests("rf./data/b.txt");
        goal.also = () -> {
            CancelledException.sleep(Duration.ofMillis(15));
            goal.machine.write("data/b.txt", "downloaded");
            goal.events.add("t-" + (System.currentTimeMillis() + 1));
        };

        assertThat(goal.build()).contains("stored 1");
    }

    @Test
    void severalRunsOfTheSameTestsAreRememberedAndNoValueIsStored() throws IOException {
        for (String mode : List.of("first-secret", "second-secret", "first-secret", "second-secret")) {
            FakeGoal goal = tests("p-mode");
            goal.properties.put("mode", mode);
            if (goal.build().contains("hit, restored")) {
                assertThat(goal.machine.path("target/out/TEST-a.xml"))
                        .hasContent("<testsuite><properties/><testcase/></testsuite>");
            }
        }
        assertThat(store.names().stream().filter(Coordinates::isGoalResult)).hasSize(2);
        String index = store.names().stream()
                .filter(name -> name.endsWith("/index"))
                .findFirst()
                .orElseThrow();
        assertThat(BranchIndex.read(store.get(index)).byExecution().get("runs"))
                .flatMap(item -> RunNotes.read(item.note()))
                .containsExactly(Set.of("read pmode"));
    }

    /** With {@code alike}, the runs read the same file. Otherwise each has to add to the same note. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void sixteenJobsThatRaceWithTheSameTestsAllHitLater(boolean alike) throws Exception {
        store = new TestStore(TestStore.Type.BUCKET, root.resolve("race"));
        store.bucket().limitWriteRate();
        List<Callable<String>> jobs = new ArrayList<>();
        for (int job = 0; job < 16; job++) {
            jobs.add(job(job, alike)::build);
        }
        ExecutorService threads = Executors.newFixedThreadPool(jobs.size());
        for (Future<String> log : threads.invokeAll(jobs)) {
            assertThat(log.get()).contains("stored 1 in the bucket").doesNotContain("WARN");
        }
        threads.shutdown();

        for (int job = 0; job < 16; job++) {
            assertThat(job(job, alike).with("goals.readOnly", "true").build()).contains("hit");
        }
    }

    private FakeGoal job(int number, boolean alike) throws IOException {
        FakeGoal goal = tests("rf./data/a.txt", "v-OWN_" + (alike ? 0 : number));
        goal.machine.write("data/a.txt", "job " + number);
        // The server's limit is one of real seconds.
        goal.settings.keySet().removeAll(List.of("retryDelay", "maxRetryDelay"));
        return goal;
    }

    @Test
    void aRuleCanIgnoreAFileAndAVariable() throws IOException {
        for (String value : List.of("one", "two")) {
            FakeGoal goal = tests("rf./data/a.txt", "v-STAMP");
            goal.rule += ", \"ignore\": \"./data/*.txt\", \"ignoreVariables\": \"STA*\"";
            goal.machine.write("data/a.txt", value).variable("STAMP", value);
            assertThat(goal.build()).contains(value.equals("one") ? "stored 1" : "hit, restored");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            w0./new.log          | new.log    | it left new.log outside the build directory
            wf./data/a.txt       | data/a.txt | it changed data/a.txt, which it did not make
            rf./data/a.txt       | data/a.txt | a.txt changed while it ran
            nf./data/a.txt       |            | it loaded the native code in data/a.txt
            uf./data/a.txt       |            | it used the socket data/a.txt
            kd./data             |            | it made a link to the folder data
            c-db/192.0.2.1 5432  |            | it used db:5432, a server that it did not start
            H-db/192.0.2.1       |            | it used db, a server
            F-                   |            | a test failed
            [-a                  |            | it was not observed from its start to an orderly end
            """)
    void whatCannotBeSeenOrRepeatedIsNotStored(String event, String written, String reason) throws IOException {
        FakeGoal goal = tests(event, "b-5432");
        if (written != null) {
            goal.also = () -> {
                // Files get their times from a coarser clock.
                CancelledException.sleep(Duration.ofMillis(15));
                goal.machine.write(written, "new");
            };
        }
        assertThat(goal.build()).contains("not stored, because ", reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"link", "link/a.txt", "link/absent.txt", "link/../b.txt", "dangling", "second"})
    void aLinkThatLeadsElsewhereIsAMiss(String asked) throws IOException {
        List<String> logs = new ArrayList<>();
        for (String target : List.of("one", "one", "two")) {
            FakeGoal goal = tests();
            goal.events.add("af" + goal.machine.module() + "/" + asked);
            goal.machine.write(target + "/inner/a.txt", "a").write(target + "/b.txt", "b");
            Files.createSymbolicLink(goal.machine.path("link"), goal.machine.path(target + "/inner"));
            Files.createSymbolicLink(goal.machine.path("second"), Path.of("link"));
            Files.createSymbolicLink(goal.machine.path("dangling"), Path.of(target + ".txt"));
            if (!Files.exists(Path.of(goal.machine.module() + "/" + asked))) {
                goal.events.replaceAll(event -> event.replaceFirst("^af", "a0"));
            }
            logs.add(goal.build());
        }

        assertThat(logs.get(1)).contains("hit, restored");
        assertThat(logs.get(2)).contains("miss, ");
    }

    @Test
    void aRunThatAskedForTheDateHitsUntilMidnight() throws IOException {
        // A busy machine may need longer for two builds.
        for (int seconds = 2; ; seconds *= 2) {
            Instant midnight = Instant.now().plusSeconds(seconds).truncatedTo(ChronoUnit.SECONDS);
            int ofDay = LocalTime.ofInstant(midnight, ZoneOffset.UTC).toSecondOfDay();
            ZoneOffset zone = ZoneOffset.ofTotalSeconds(ofDay < 43_200 ? -ofDay : 86_400 - ofDay);
            String[] events = {"D-\n" + root, "z-" + zone};
            tests(events).set("round", GoalHost.Kind.VALUE, "" + seconds).build();
            String sameDay = tests(events)
                    .set("round", GoalHost.Kind.VALUE, "" + seconds)
                    .build();
            if (Instant.now().isBefore(midnight)) {
                CancelledException.sleep(Duration.between(Instant.now(), midnight.plusMillis(20)));
                assertThat(sameDay).contains("hit, restored");
                assertThat(tests(events)
                                .set("round", GoalHost.Kind.VALUE, "" + seconds)
                                .build())
                        .contains("miss, the date in ");
                return;
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"org/other/log/1.0, true", "com/acme/core/1.0, false", "org/other/core/1.0-SNAPSHOT, false"})
    void aLibraryThatWasInstalledByHandIsNotTheProject(String folder, boolean isLibrary) throws IOException {
        FakeGoal goal = tests();
        Path jar = Jars.write(goal.machine.repository().resolve(folder + "/a.jar"), Map.of());
        goal.dependencies.add(new ArtifactFingerprint("g:a", "g:a:jar:1", true, jar, Map.of()));
        goal.also = () -> assertThat(Path.of(URI.create(goal.agentOption.replaceAll(".*=|\"", "")))
                        .resolve(Event.WATCHED))
                .content()
                .contains("" + (isLibrary ? Event.LIBRARY : Event.ENTRY) + jar);

        assertThat(goal.build()).contains("stored 1");
    }

    @Test
    void aRunThatPassesMidnightIsNotStored() throws IOException {
        FakeGoal goal = tests();
        goal.events.add("t-" + Instant.now().minus(Duration.ofDays(1)).toEpochMilli());
        goal.events.add("D-Europe/Oslo\n");

        assertThat(goal.build()).contains("not stored, because the date changed while it ran");
    }

    @Test
    void aRunWhoseJvmsTogetherUsedTooManyFilesIsNotStored() throws IOException {
        FakeGoal goal = tests();
        IntStream.rangeClosed(0, Event.LIMIT).forEach(number -> goal.events.add("a0/" + number));

        assertThat(goal.build()).contains("not stored, because it used more than 50,000 files and settings");
    }

    @Test
    void aJvmThatDidNotEndInGoodOrderIsNotStored() throws IOException {
        FakeGoal goal = tests();
        goal.events.remove("$-");
        assertThat(goal.build()).contains("not stored, because it was not observed from its start to an orderly end");
    }

    @Test
    void aLibraryMayKeepItsNativeCodeAmongTheUsersCaches() throws IOException {
        assertThat(withCachedLibrary(null)).contains("stored 1");
        assertThat(withCachedLibrary(null)).contains("hit, restored");
        assertThat(withCachedLibrary("one")).contains("miss, engine changed", "stored 1");
        assertThat(withCachedLibrary("one")).contains("hit, restored");
        assertThat(withCachedLibrary("two")).contains("miss, ");
    }

    /** With null, the run unpacks it. Otherwise it is there, beside another library with that content. */
    private String withCachedLibrary(String neighbour) throws IOException {
        FakeGoal goal = tests();
        Path folder = goal.machine.build().environment().userHome().resolve(".cache/engine");
        Tasks.Task unpack = () -> {
            Files.writeString(Files.createDirectories(folder).resolve("kept.so"), "");
            Files.writeString(folder.resolve("other.so"), String.valueOf(neighbour));
        };
        goal.before = neighbour == null ? () -> {} : unpack;
        goal.also = neighbour == null ? unpack : () -> {};
        goal.events.addAll(List.of((neighbour == null ? "w0" : "ad") + folder, "nf" + folder.resolve("kept.so")));
        return goal.build();
    }

    @Test
    void nativeCodeThatTheRunUnpackedIsFineAndMayReadWhatJavaHasAskedFor() throws IOException {
        Path library = root.resolve("tmp/unpacked.so");
        FakeGoal goal = tests("w0" + library, "nf" + library, "af./data/a.txt");
        goal.also = () ->
                Files.writeString(Files.createDirectories(library.getParent()).resolve("unpacked.so"), "");
        assertThat(goal.build()).contains("stored 1");

        goal.machine.write("data/a.txt", "b");
        assertThat(goal.build()).contains("miss, a.txt changed");
    }
}
