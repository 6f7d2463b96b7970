package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.files.Walker;
import dev.gcscache.files.restore.Deleter;
import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a goal is seen to do in the JVM that runs it, which is that of this test. */
class WatchedGoalsTest extends GoalFixture {

    /** A goal with a rule of one line, in a fresh checkout. */
    private FakeGoal goal(IoConsumer<Workspace> work) throws IOException {
        FakeGoal goal = new FakeGoal(store.machine().write("parts/one", "1").write("README", "one"));
        goal.rule = "\"cache\": true";
        goal.also = () -> work.accept(goal.machine);
        return goal;
    }

    private static void join(Workspace module) throws IOException {
        StringBuilder all = new StringBuilder();
        for (String name : Walker.names(module.path("parts"))) {
            all.append(Files.readString(module.path("parts").resolve(name)));
        }
        Files.exists(module.path("{optional}"));
        module.write("target/joined", all.toString());
    }

    @ParameterizedTest
    @CsvSource({
        "README, 'hit, restored 2 files'",
        "parts/one, 'miss, one changed'",
        "parts/two, 'miss, the list of files in ./parts changed'",
        "{optional}, 'miss, {optional} changed'"
    })
    void aChangeIsAMissExactlyIfTheGoalCouldTell(String file, String outcome) throws IOException {
        assertThat(goal(WatchedGoalsTest::join).build()).contains("stored 1");
        FakeGoal later = goal(WatchedGoalsTest::join);
        later.machine.write(file, "2");

        assertThat(later.build()).contains(outcome);
        assertThat(later.build()).contains("hit, up to date");
        assertThat(later.machine.path("target/joined")).content().endsWith(file.startsWith("parts") ? "2" : "1");
    }

    @Test
    void aFileThatWasTriedAsAFolderMayBecomeOne() throws IOException {
        FakeGoal goal = goal(module -> module.write(
                "target/isFile", "" + (module.path("README").toFile().list() == null)));
        assertThat(goal.build()).contains("stored 1");

        Files.delete(goal.machine.path("README"));
        Files.createDirectory(goal.machine.path("README"));
        assertThat(goal.build()).contains("miss, README changed");
    }

    @ParameterizedTest
    @CsvSource({
        "other/New.class, 'hit, '",
        "library/deep/C150.class, 'miss, library changed'",
        "own/C150.class, 'miss, the list of files in ./target/classes/own changed'"
    })
    void aClassLoadersSearchOfTheModulesClassesTakesFewInputs(String added, String outcome) throws IOException {
        String log = "";
        for (String file : List.of("own/Own.class", added)) {
            FakeGoal goal = goal(module -> IntStream.range(0, 200)
                    .forEach(number -> Stream.of("own", "library/deep")
                            .forEach(folder ->
                                    Files.exists(module.path("target/classes/" + folder + "/C" + number + ".class")))));
            goal.expressions.put("${project.build.outputDirectory}", "target/classes");
            goal.before =
                    () -> goal.machine.write("target/classes/own/Own.class", "").write("target/classes/" + file, "");
            log = goal.build();
            assertThat(goal.key).hasSizeBetween(50, 150);
        }
        assertThat(log).contains(outcome);
    }

    /** Some builds of Java 8 have no file that tells their version, so the launcher asks them. */
    @Test
    void aJvmThatMustBeAskedForItsVersionStarts() throws IOException {
        Path java = Files.createDirectories(root.resolve("jdk/bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\necho 'version \"1.7.0\"'").toFile().setExecutable(true);

        assertThat(goal(module -> new ProcessBuilder(java.toString())
                                .start()
                                .onExit()
                                .join())
                        .build())
                .contains("not stored, because it started java,");
    }

    @Test
    void aPoolThatOutlivesItsGoalReadsForTheNext() throws IOException {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        IoConsumer<Workspace> work = module -> Tasks.await(pool.submit(() -> Files.readString(module.path("README"))));
        try {
            for (String text : List.of("first", "second")) {
                FakeGoal goal = goal(work);
                goal.set("round", GoalHost.Kind.VALUE, text).build();
                goal.machine.write("README", text);
                assertThat(goal.build()).contains("miss, README changed");
            }
        } finally {
            pool.shutdown();
        }
    }

    @ParameterizedTest
    @CsvSource({"jdk, 'miss, shared changed'", "stateless, hit"})
    void whatAnEarlierExecutionReadOutsideTheModuleCountsUnlessThePluginKeepsNothing(String environment, String outcome)
            throws IOException {
        Path shared = Files.writeString(
                Files.createDirectories(Path.of("target/watched"))
                        .resolve("shared")
                        .toAbsolutePath(),
                "one");
        FakeGoal goal = goal(module -> Files.readString(shared));
        goal.rule = "\"environment\": \"" + environment + "\"";
        goal.build();
        goal.also = () -> {};
        goal.set("round", GoalHost.Kind.VALUE, "later").build();
        Files.writeString(shared, "two");

        assertThat(goal.build()).contains(outcome);
    }

    @Test
    void aSettingCountsIfItWasAskedFor() throws IOException {
        IoConsumer<Workspace> work =
                module -> module.write("target/mode", System.getenv("SHOUT_MODE") + System.getProperty("java.vendor"));
        goal(work).build();
        FakeGoal later = goal(work);
        later.machine.variable("OTHER", "x");
        assertThat(later.build()).contains("hit");

        later.machine.variable("SHOUT_MODE", "x");
        assertThat(later.build()).contains("miss, the variable SHOUT_MODE changed");
    }

    @ParameterizedTest
    @CsvSource({"${env.BUILD_NUMBER}, miss", "@env.BUILD_NUMBER@, miss", "${e.BUILD_NUMBER}, miss", "BUILD_NUMBER, hit"
    })
    void aSettingCountsIfAFileNamesIt(String template, String outcome) throws IOException {
        List<String> logs = new ArrayList<>();
        for (String number : List.of("1", "2")) {
            FakeGoal goal = goal(WatchedGoalsTest::join);
            goal.machine.write("parts/one", template).variable("BUILD_NUMBER", number);
            logs.add(goal.build());
        }

        assertThat(logs.get(1)).contains("shout:all: " + outcome);
    }

    @ParameterizedTest
    @ValueSource(strings = {"${maven.build.timestamp}", "<tstamp/>"})
    void theTimeOfTheBuildIsNotStored(String template) throws IOException {
        FakeGoal goal = goal(WatchedGoalsTest::join);
        goal.machine.write("parts/one", template);

        assertThat(goal.build()).contains("not stored, because it may have filled in");
    }

    @ParameterizedTest
    @CsvSource({"buildNumber, miss", "maven.test.skip, miss", "maven.repo.local, hit"})
    void aFlagCountsUnlessItIsMavensOwn(String flag, String outcome) throws IOException {
        goal(WatchedGoalsTest::join).build();
        FakeGoal later = goal(WatchedGoalsTest::join);
        later.properties.put(flag, "1");

        assertThat(later.build()).contains("shout:all: " + outcome);
    }

    @Test
    void aFileThatWasJudgedByItsTimeCountsByItsContent() throws IOException {
        IoConsumer<Workspace> work = module -> Files.getLastModifiedTime(module.path("README"));
        goal(work).build();
        FakeGoal later = goal(work);
        later.machine.write("README", "six");

        assertThat(later.build()).contains("miss, README changed");
    }

    @ParameterizedTest
    @CsvSource({"false, hit", "true, miss"})
    void gitsFilesCountInAScanOnlyIfOneIsRead(boolean reads, String outcome) throws IOException {
        List<String> logs = new ArrayList<>();
        for (String commit : List.of("a", "b")) {
            FakeGoal goal = goal(module -> {
                Walker.names(module.module());
                Walker.names(module.path(".git/objects"));
                if (reads) {
                    Files.readString(module.path(".git/HEAD"));
                }
            });
            goal.machine.write(".git/HEAD", "main").write(".git/objects/" + commit, "");
            logs.add(goal.build());
        }

        assertThat(logs.get(1)).contains("shout:all: " + outcome);
    }

    @Test
    void theResultOfAUsersRuleExpires() throws IOException {
        goal(WatchedGoalsTest::join).build();

        assertThat(goal(WatchedGoalsTest::join).with("goals.maxAge", "1ms").build())
                .contains("beyond goals.maxAge");
    }

    @Test
    void aFileThatHoldsTheCheckoutsPathHitsOnlyThere() throws IOException {
        IoConsumer<Workspace> work = module -> module.write("target/start.sh", "cd " + module.module());
        FakeGoal first = goal(work);
        first.build();
        Deleter.delete(first.machine.path("target"));

        assertThat(first.build()).contains("hit, restored");
        assertThat(goal(work).build()).contains("miss, the checkout's path changed");
    }

    @Test
    void eachBlindSpotIsNamedUnlessTheRuleVouchesForIt() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            FakeGoal goal = goal(module -> {
                new ProcessBuilder("/bin/sh", "-c", "cd '/' && 'true' a")
                        .start()
                        .onExit()
                        .join();
                new Socket(server.getInetAddress(), server.getLocalPort()).close();
                module.write("left.log", "");
            });
            assertThat(goal.build())
                    .contains(
                            "not stored, because it started true,",
                            "also because it used localhost:",
                            "also because it left left.log");

            goal.rule += ", \"programs\": \"true\", \"hosts\": \"localhost\", \"ignore\": \"./left.log\"";
            assertThat(goal.build()).contains("stored 1");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aJvmThatItStartsIsWatchedToo(boolean inShell) throws IOException {
        IoConsumer<Workspace> work = module -> {
            List<String> javac = List.of(
                    System.getProperty("java.home") + "/bin/javac",
                    "-J-XX:TieredStopAtLevel=1",
                    "-d",
                    "target/classes",
                    "A.java");
            Process process = new ProcessBuilder(inShell ? List.of("/bin/sh", "-c", String.join(" ", javac)) : javac)
                    .directory(module.module().toFile())
                    .redirectErrorStream(true)
                    .start();
            assertThat(process.getInputStream()).isEmpty();
            process.onExit().join();
        };
        List<String> logs = new ArrayList<>();
        for (String source : List.of("class A {}", "class A {}", "class A { int a; }")) {
            FakeGoal goal = goal(work);
            goal.machine.write("A.java", source);
            logs.add(goal.build());
        }

        assertThat(logs)
                .satisfiesExactly(
                        log -> assertThat(log).contains("stored 1"),
                        log -> assertThat(log).contains("hit, restored"),
                        log -> assertThat(log).contains("miss, A.java changed"));
    }

    @Test
    void goalsThatRunSideBySideHaveTheirOwnReads() throws Exception {
        CyclicBarrier both = new CyclicBarrier(2);
        List<FakeGoal> goals = new ArrayList<>();
        for (String file : List.of("README", "parts/one")) {
            goals.add(goal(module -> {
                        meet(both);
                        Files.readString(module.path(file));
                        meet(both);
                    })
                    .set("file", GoalHost.Kind.VALUE, file));
        }
        ExecutorService builders = Executors.newFixedThreadPool(2);
        for (Future<String> log :
                builders.invokeAll(List.<Callable<String>>of(goals.get(0)::build, goals.get(1)::build))) {
            assertThat(log.get()).contains("stored 1");
        }
        builders.shutdown();
        goals.forEach(goal -> goal.also = () -> {});

        goals.get(1).machine.write("parts/one", "2");
        assertThat(goals.get(0).build()).contains("hit");
        assertThat(goals.get(1).build()).contains("miss, one changed");
    }

    private static void meet(CyclicBarrier barrier) throws IOException {
        try {
            barrier.await(1, TimeUnit.MINUTES);
        } catch (InterruptedException | BrokenBarrierException | TimeoutException e) {
            throw new IOException(e);
        }
    }
}
