package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;

/** What Surefire decides in Maven's JVM, and what a fork reads before the agent has started. */
public final class SurefireScenario extends GoalCacheScenario {
    private static final String RULES = ".mvn/gcs-cache.json";

    @Override
    void run() throws Exception {
        Checkout checkout = project().write(RULES, """
                {"rules": [{"plugin": "maven-surefire-plugin", "goals": "test", "execution": "named",
                            "variables": "CI_MODE", "ignoreVariables": "TZ", "programs": "true"}]}
                """);

        BuildLog first = build(checkout, "test", "verify");
        assertThat(runs(first, "SettingsTest", "PathsTest", "ProgramTest")).containsOnly(1L);
        assertThat(tests(first))
                .containsEntry("settings surefire:test@named", "miss, no earlier result")
                .containsEntry("paths surefire:test", "miss, no earlier result")
                .hasEntrySatisfying(
                        "lost surefire:test",
                        outcome -> assertThat(outcome)
                                .contains("not stored, because it left no report of demo.FirstTest"));

        BuildLog second = build(checkout, "test", "verify", "surefire:test", "-pl", "!lost,!settings");
        assertThat(runs(second, "PathsTest", "ProgramTest")).containsExactly(0L, 1L);
        assertThat(tests(second).get("paths surefire:test")).startsWith("hit");
        assertThat(checkout.path("uncached").toFile().list((folder, name) -> name.startsWith(".surefire-")))
                .as("the statistics of both builds")
                .hasSize(1);

        checkout.edit(RULES, ", \"programs\": \"true\"", "")
                .edit("settings/pom.xml", ">quick<", ">slow<")
                .edit("settings/pom.xml", ">UTC<", ">Asia/Tokyo<")
                .write("paths/boot files/answer.txt", "no")
                .write("paths/src/main/resources/META-INF/versions/17/answer.txt", "no")
                .edit("paths/src/test/java/demo/Holder.java", "{}", "{ static class NewTest {} }");
        SortedMap<String, String> third = tests(build(checkout, "test", "-pl", "settings,paths"));
        assertThat(third.get("settings surefire:test@named"))
                .contains("its rule changed", "CI_MODE changed", "the time zone or the locale changed")
                .contains("not stored, because it started true");
        assertThat(third.get("paths surefire:test"))
                .contains("boot files changed", "versions in target/classes is new", "demo.Holder$NewTest is new")
                .doesNotContain("not stored");
    }

    /** No option of a JVM can name a file in this home. */
    private BuildLog build(Checkout checkout, String... arguments) throws IOException, InterruptedException {
        return cached(checkout, arguments)
                .set("home", outside("home@a=$b'c"))
                .jvmOption("-Djava.io.tmpdir=" + Files.createDirectories(outside("tmp@a=$b'c")))
                .jvmOption("-Duser.timezone=UTC")
                .succeeds();
    }

    private static List<Long> runs(BuildLog log, String... classes) {
        return Stream.of(classes)
                .map(name -> log.text()
                        .lines()
                        .filter(line -> line.matches(".* Running (demo\\.)?" + name + "([(:].*)?"))
                        .count())
                .toList();
    }
}
