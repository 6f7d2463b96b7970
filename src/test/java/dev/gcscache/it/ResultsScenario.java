package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.assertj.core.api.Assertions;

/** What a stored pass holds, and when it stops counting. */
public final class ResultsScenario extends GoalCacheScenario {
    private static final String TESTS = "printer surefire:test";
    private static final String TOKEN = "t0ken-of-the-api";
    private static final String PASSWORD = "swordfish";
    private static final String PIN = "424242";

    private Path settings;

    @Override
    void run() throws Exception {
        settings = file(
                "settings.xml",
                Files.readString(installation().settings())
                        .replace(
                                "</settings>",
                                "<servers><server><id>a</id><password>" + PASSWORD
                                        + "</password></server></servers></settings>"));
        Checkout first = machine();
        BuildLog debug = build(first, "printer,leaver", "-X").succeeds();
        assertThat(tests(debug))
                .containsEntry(TESTS, "miss, no earlier result")
                .hasEntrySatisfying(
                        "leaver surefire:test",
                        outcome -> assertThat(outcome)
                                .contains(
                                        "not stored, because target/session.txt holds the value of the variable API_TOKEN"));
        assertThat(stored())
                .contains("calling with ****", "signing in with ****")
                .doesNotContain(TOKEN, PASSWORD, PIN);
        assertThat(first.path("printer/target/surefire-reports/TEST-demo.PrinterTest.xml"))
                .content()
                .contains(TOKEN);
        String hash = Json.parseLarge(Files.readAllBytes(first.path("target/gcs-cache/report.json")))
                .findValue("read ppin")
                .asText();
        assertThat(outside("home-" + first.root().getFileName()).resolve("records/hashes"))
                .as("the slow hashes that the machine has made")
                .isDirectoryContaining(
                        file -> Assertions.contentOf(file.toFile()).contains(hash));

        build(machine(), "printer", "-B")
                .set("goals", "verify")
                .variable("BROKEN", "yes")
                .withOthersStackTraces()
                .fails();
        assertThat(outcome(build(first, "printer", "-B"))).startsWith("miss, its result was withdrawn");

        String before = stored();
        assertThat(outcome(build(machine(), "printer", "-B").set("goals.maxAge", "1ms")))
                .startsWith("miss, its pass has expired: it is from 2");
        assertThat(stored()).as("the expired pass has been replaced").isNotEqualTo(before);
        BuildLog hit = build(machine(), "printer", "-B").succeeds();
        assertThat(tests(hit).get(TESTS)).startsWith("hit, restored");
        assertThat(hit.text()).containsOnlyOnce("to run the tests all the same, add -Dgcs-cache.goals.rerun=tests");
        assertThat(otherThanHits(build(first, "printer", "-B")
                        .set("goals.rerun", "tests")
                        .succeeds()))
                .containsExactly(Map.entry(TESTS, "runs, because goals.rerun names it"));
    }

    private Checkout machine() throws IOException {
        return project().write(".mvn/gcs-cache.json", """
                {"rules": [{"plugin": "maven-surefire-plugin", "goals": "test", "ignoreVariables": "BROKEN"}]}
                """);
    }

    private Mvn build(Checkout checkout, String modules, String option) {
        return cached(
                        checkout,
                        "test",
                        "-pl",
                        modules,
                        option,
                        "--settings",
                        settings.toString(),
                        "-Dpin=" + PIN,
                        "-Dlogin=" + PASSWORD)
                .variable("API_TOKEN", TOKEN);
    }

    private static String outcome(Mvn build) throws Exception {
        return tests(build.succeeds()).get(TESTS);
    }

    /** The headers and the archives of all results. */
    private String stored() throws IOException {
        StringBuilder all = new StringBuilder();
        for (String name :
                bucket().names().stream().filter(Coordinates::isGoalResult).toList()) {
            byte[] bytes = bucket().get(name);
            // Both are members of gzip, which reads them as one.
            try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes, Integer.BYTES, bytes.length))) {
                all.append(new String(in.readAllBytes(), ISO_8859_1));
            }
        }
        return all.toString();
    }
}
