package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.FakeDocker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Servers that are not there, the real Testcontainers against a stand-in for Docker, and the rule that a build prints. */
public final class NetworkScenario extends GoalCacheScenario {
    private static final String LOUD = "reasons surefire:test@loud";

    private int openPort;
    private int closedPort;

    @Override
    void run() throws Exception {
        try (ServerSocket open = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Socket closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            openPort = open.getLocalPort();
            closedPort = closed.getLocalPort();
            builds();
        }
    }

    private void builds() throws Exception {
        Checkout checkout = project();
        BuildLog first = build(checkout, "one", Map.of());
        assertThat(checkout.path("target/gcs-cache/report.json"))
                .content()
                .contains("read r./../data/copied.txt")
                .doesNotContain("read pos.version", "read vDOCKER_HOST");
        SortedMap<String, String> outcomes = tests(first);
        assertThat(outcomes.get("skipping surefire:test"))
                .contains(
                        "it could not reach database.test:5432, and may have skipped a test for that (in demo.DatabaseTest)",
                        "it found no Docker, and may have left tests out for that (in demo.NoDockerTest)");
        assertThat(outcomes.get(LOUD))
                .contains(
                        "it started true, whose reads cannot be seen (in demo.OutsideTest)",
                        "it used 127.0.0.1:" + openPort + ", a server that it did not start (in demo.OutsideTest)",
                        "it left left.log outside the build directory (in demo.OutsideTest)",
                        "it left a \"b\",\\u000a[INFO] <c>.log outside the build directory (in demo.OutsideTest)",
                        "it left ~/.shop outside the build directory (in demo.OutsideTest)",
                        "it used the image example/database:17, which no digest pins (in demo.TagTest)",
                        "it used the image localhost/testcontainers/*, which no digest pins (in demo.TagTest)",
                        "it mounted ../data/mounted into a container");
        String rule = first.text()
                .lines()
                .filter(line -> line.contains("{\"rules\"") && line.contains("loud"))
                .map(line -> line.substring(line.indexOf('{')))
                .findFirst()
                .orElseThrow();

        // Another machine has another Docker, and other settings for it.
        file("two/.testcontainers.properties", "checks.disable=true\n");
        file("two/.docker/config.json", "{}");
        outcomes = tests(build(
                project().write(".mvn/gcs-cache.json", rule),
                "two",
                Map.of("TESTCONTAINERS_RYUK_DISABLED", "true", "TESTCONTAINERS_HOST_OVERRIDE", "localhost"),
                "-pl",
                "!skipping"));
        assertThat(outcomes.remove(LOUD)).startsWith("miss, ").doesNotContain("not stored");
        assertThat(outcomes)
                .hasSize(3)
                .allSatisfy((goal, outcome) -> assertThat(outcome).startsWith("hit, restored"));

        outcomes = tests(build(
                project().write(".mvn/gcs-cache.json", rule).write("data/mounted/a.txt", "two"),
                "three",
                Map.of("TESTCONTAINERS_REUSE_ENABLE", "true"),
                "-pl",
                "docker,pinned,reasons"));
        assertThat(outcomes.get(LOUD)).startsWith("hit, restored");
        assertThat(outcomes.get("pinned surefire:test"))
                .startsWith("miss, a.txt changed; not stored, because it used the container ");
    }

    private BuildLog build(Checkout checkout, String user, Map<String, String> variables, String... modules)
            throws IOException, InterruptedException {
        // The homes then lie outside the checkout.
        Files.createDirectory(checkout.path(".git"));
        try (FakeDocker docker = new FakeDocker()) {
            Mvn mvn = cached(
                            checkout,
                            Stream.concat(Stream.of("test"), Stream.of(modules)).toArray(String[]::new))
                    .jvmOption("-Duser.home=" + Files.createDirectories(outside(user)))
                    .jvmOption("-Djava.io.tmpdir=" + Files.createDirectories(outside("tmp")))
                    .variable(
                            "DOCKER_HOST",
                            user.equals("two") ? "unix://" + docker.socket : "tcp://127.0.0.1:" + docker.port())
                    .variable("OPEN_PORT", openPort)
                    .variable("CLOSED_PORT", closedPort);
            variables.forEach(mvn::variable);
            return mvn.tolerating("^SLF4J").succeeds();
        }
    }
}
