package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.machine.IoSupplier;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which servers and containers keep a run from being stored, and the rule that the log then offers. */
class BlindSpotsTest extends GoalFixture {
    private static final String PINNED = "db@sha256:" + "ab".repeat(32);

    private static void assertOutcome(String log, String reason) {
        assertThat(log).contains(reason == null ? "stored 1" : "not stored, because it " + reason);
    }

    /** Each JVM's last word on a server holds. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            c-/127.0.0.1 80;C-/127.0.0.1 80        | false |
            c-/127.0.0.1 80;C-/127.0.0.1 80        | true  | could not reach 127.0.0.1:80
            C-/127.0.0.1 80;c-/127.0.0.1 80        | false | used 127.0.0.1:80
            C-/127.0.0.1 80;b-80                   | true  |
            h-db                                   | false |
            h-db                                   | true  | could not reach db,
            h-db;H-db/203.0.113.1;C-db/203.0.113.1 80  | false |
            h-db;H-db/127.0.0.1                    | true  |
            h-db;H-db/127.0.0.1;H-db/203.0.113.1     | false | used db,
            u0./absent.sock                        | false |
            u0./absent.sock                        | true  | used the socket absent.sock
            c-dind/203.0.113.1 81;G-dind;B-81        | false |
            c-dind/203.0.113.1 82;G-dind;B-81        | false | used dind:82
            c-other/203.0.113.2 81;G-dind;B-81       | false | used other:81
            ?-Docker                               | false | found no Docker
            ?-Docker;@-                            | false | used a version of Testcontainers
            """)
    void aServerThatWasNotThereMattersOnlyBesideASkip(String events, boolean skips, String reason) throws IOException {
        FakeGoal goal = tests(events.split(";", -1));
        goal.also = () -> goal.machine.write(
                "target/out/TEST-b.xml",
                "<testsuite><testcase>" + (skips ? "<skipped/>" : "") + "</testcase></testsuite>");

        assertOutcome(goal.build(), reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /v1.44/containers/mine/json                                  |
            GET /containers/named/logs?follow=true                           |
            GET /containers/json?filters=%7B%22org.testcontainers.hash%22%7D |
            GET /containers/earlier/json                                     | used the container earlier, which it did not make
            POST /networks/shared/connect                                    | used the network shared
            GET /containers/json                                             | asked Docker for the containers of others
            GET /volumes                                                     | sent Docker the request GET /volumes
            POST /build?t=shop%3A1                                           | used the image shop:1
            POST /build?remote=x                                             | sent Docker the request POST /build
            """)
    void onlyRequestsAboutTheRunsOwnContainersAreFine(String request, String reason) throws IOException {
        assertOutcome(
                tests(created(PINNED, ""), "I-mine", "Q-" + request + "\n").build(), reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            'NetworkMode': 'container:mine', 'Mounts': [{'Type': 'tmpfs'}]  |
            'Binds': ['MODULE/data:/data:ro,z']                              |
            'Binds': ['MODULE/data:/data:rw']                                | mounted data into
            'Mounts': [{'Source': 'MODULE/data'}]                            | mounted data into
            'Binds': ['ROOT:/data:ro']                                       | mounted /
            'Binds': ['kept:/data:ro']                                       | used the volume kept
            'NetworkMode': 'host'                                            | used the network host
            'VolumesFrom': ['earlier:ro']                                    | used the container earlier
            """)
    void aContainerMayShareOnlyWhatCounts(String host, String reason) throws IOException {
        FakeGoal goal = tests("I-mine");
        goal.events.add(created(
                PINNED, host.replace("MODULE", goal.machine.module().toString()).replace("ROOT", root.toString())));

        assertOutcome(goal.build(), reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"data/a.txt", "data/new/b.txt"})
    void whatAMountedFolderHoldsCounts(String file) throws IOException {
        assertThat(mounting().build()).contains("stored 1");
        assertThat(mounting().build()).contains("hit, restored");
        FakeGoal changed = mounting();
        changed.machine.write(file, "b");
        assertThat(changed.build()).contains("miss, ");
    }

    private FakeGoal mounting() throws IOException {
        FakeGoal goal = tests();
        goal.events.add(created(PINNED, "'Binds': ['" + goal.machine.path("data") + ":/data:ro']"));
        return goal;
    }

    @ParameterizedTest
    @CsvSource({
        "postgres:17, postgres:*, true",
        "postgres:latest, postgres, true",
        "postgres:16, postgres:17, false",
        "mirror.test/testcontainers/ryuk:0.12.0, other, true",
        "testcontainers/ryuk:latest, other, false"
    })
    void aRuleAcceptsImagesByTag(String image, String accepted, boolean stored) throws IOException {
        FakeGoal goal = tests(created(image, ""));
        goal.rule += ", \"images\": \"" + accepted + "\"";

        assertOutcome(goal.build(), stored ? null : "used the image " + image);
    }

    private static String created(String image, String host) {
        return "Q-POST /containers/create?name=named\n"
                + ("{'Image': '" + image + "', 'HostConfig': {" + host + "}}").replace('\'', '"');
    }

    /** Returns the first log. */
    private static String pastingTheRuleHelps(IoSupplier<FakeGoal> checkouts) throws IOException {
        String log = checkouts.get().build();
        String fields = log.replaceFirst(
                "(?s).*\\{\"rules\":\\[\\{\"plugin\":\"com.acme:shout\",\"goals\":\"all\"(.*)}]}.*", "$1");
        for (String outcome : List.of("stored 1", "hit, restored")) {
            FakeGoal goal = checkouts.get();
            goal.rule += "}, {\"plugin\": \"shout\", \"goals\": \"all\"" + fields;
            assertThat(goal.build()).contains(outcome);
        }
        return log;
    }

    @Test
    void oneRuleAllowsAllThatAGoalHasDone() throws IOException {
        try (Socket closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            SocketAddress address = closed.getLocalSocketAddress();
            String log = pastingTheRuleHelps(() -> {
                FakeGoal goal = machine();
                goal.also = () -> {
                    new ProcessBuilder("true").start().onExit().join();
                    try (Socket socket = new Socket()) {
                        socket.connect(address);
                    } catch (ConnectException refused) {
                        goal.machine.write("left.log", "").write("logs/a.log", "");
                    }
                    goal.machine.write("target/one.tmp", "").write("target/two.tmp", "");
                };
                return goal;
            });

            assertThat(log)
                    .contains("started true", "used 127.0.0.1:" + closed.getLocalPort(), "left left.log", "left logs")
                    .contains("wrote target/one.tmp", "wrote target/two.tmp", "You then vouch that");
        }
    }

    @Test
    void anUnknownParameterDoesNotHideWhatTheTestsDo() throws IOException {
        String log = pastingTheRuleHelps(() -> {
            FakeGoal goal =
                    tests("x-/bin/git", "T-demo.ATest\ndemo.BTest", "wf./data/a.txt", "T-demo.CTest", "uf./pom.xml");
            goal.also = () -> Files.delete(goal.machine.path("data/a.txt"));
            return goal.set("listener", GoalHost.Kind.OBJECT, "one");
        });

        assertThat(log)
                .contains("the parameter listener", "the socket pom.xml")
                .contains("started git, whose reads cannot be seen (in demo.ATest, demo.BTest)")
                .contains("changed data/a.txt, which it did not make (in demo.CTest)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "${user.home}", " padded", "correct-horse-battery"})
    void noRuleIsOfferedThatWouldAllowSomethingElseOrShowASecret(String program) throws IOException {
        FakeGoal goal = tests("x-" + program, "x-git");
        goal.machine.variable("SIGNING_KEY", "correct-horse-battery");

        assertThat(goal.build())
                .contains("To allow 1 of these 2", "\"programs\":[\"git\"]")
                .doesNotContain("horse");
    }
}
