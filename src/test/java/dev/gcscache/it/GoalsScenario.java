package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.SortedMap;
import java.util.regex.Pattern;

/** The cache of goals as a team meets it. Its rarer cases are in the tests of the core. */
public final class GoalsScenario extends GoalCacheScenario {
    private static final String GREETER = "core/src/main/java/demo/Greeter.java";
    /** The concurrent builder says so of every plugin that is not written for Maven 4. */
    private static final String NOT_OF_MAVEN_4 =
            "request plugins be made thread-safe|which goals are not marked as thread-safe";

    private static final String RULES = ".mvn/gcs-cache.json";
    private static final String UNCOMPARED =
            ".*/maven-status/antlr4/.*|.*-1\\.0(-sources|-consumer)?\\.(jar|pom).*|\\.mvn/.*";

    @Override
    void run() throws Exception {
        BuildLog first = cached(project(), "package").succeeds();
        assertThat(first.text()).containsPattern("Goals: 0 hit, 6 missed; stored 6 in the bucket\\.");

        Checkout used = project();
        String builder = installation().mavenVersion().startsWith("4") ? "concurrent" : "multithreaded";
        String[] sideBySide = {"package", "-T2", "-b", builder, "-Drevision=2.0", "-Dflavour=mint"};
        BuildLog parallel = cached(used, sideBySide).tolerating(NOT_OF_MAVEN_4).succeeds();
        assertThat(otherThanHits(parallel)).isEmpty();
        assertThat(parallel.text())
                .doesNotContain("Compiling ")
                .containsPattern(Pattern.quote(used.path(GREETER).toString()) + ".*Integer");
        Checkout reference = project();
        plain(reference, sideBySide).tolerating(NOT_OF_MAVEN_4).succeeds();
        BuildProducts.assertSame(used, reference, UNCOMPARED);

        edits(used);
        rules(used);
        withoutBucket();
    }

    private void edits(Checkout used) throws Exception {
        used.edit(GREETER, "one", "two");
        assertThat(otherThanHits(
                        cached(used, "test-compile", "-pl", "app", "-am").succeeds()))
                .containsExactly(Map.entry("core compiler:compile", "miss, Greeter.java changed"));

        // A machine that has never built the module learns the cause from the bucket.
        assertThat(otherThanHits(cached(project().edit(GREETER, "hello", "hallo"), "compile")
                        .succeeds()))
                .containsOnly(
                        Map.entry("core compiler:compile", "miss, Greeter.java changed"),
                        Map.entry("app compiler:compile", "miss, the API of com.example:core changed"));

        used.edit(GREETER, "two", "one").edit("processor/src/main/java/demo/Lister.java", "first", "second");
        SortedMap<String, String> misses =
                otherThanHits(cached(used, "package", "-rf", ":core").succeeds());
        assertThat(misses)
                .containsOnlyKeys("processor compiler:compile", "app compiler:compile", "app compiler:testCompile");
        assertThat(used.path("app/target/classes/listed.txt")).hasContent("second");

        // The compiler's own notes must lead a build without the cache to the same end.
        plain(used.edit(GREETER, "hello", "howdy"), "package", "-Drevision=2.0").succeeds();
        Checkout reference = project()
                .edit(GREETER, "hello", "howdy")
                .edit("processor/src/main/java/demo/Lister.java", "first", "second");
        plain(reference, "package", "-Drevision=2.0").succeeds();
        BuildProducts.assertSame(used, reference, UNCOMPARED);
    }

    private void rules(Checkout used) throws Exception {
        String rules = """
                {"rules": [
                  {"plugin": "maven-resources-plugin", "goals": "copy-resources",
                   "outputs": "outputDirectory", "ignore": "%s"},
                  {"plugin": "antlr4-maven-plugin", "cache": false}
                ]}
                """;
        assertThat(cached(used.write(RULES, rules.formatted("resource")), "package", "-pl", "parser")
                        .fails()
                        .failureOf("parser"))
                .endsWith(
                        ".mvn/gcs-cache.json, line 3: resources:copy-resources@manual has no parameter resource. Write resources.");

        // This rule ignores what matters.
        Checkout first = project().write(RULES, rules.formatted("./manual"));
        assertThat(otherThanHits(cached(first, "package", "-pl", "parser").succeeds()))
                .containsEntry("parser resources:copy-resources@manual", "miss, no earlier result")
                .hasEntrySatisfying(
                        "parser antlr4:antlr4",
                        outcome -> assertThat(outcome).startsWith("not cached, because a rule turns it off."));
        BuildLog nightly = cached(first.write("parser/manual/index.txt", "Wave."), "package", "-pl", "parser")
                .set("goals", "verify")
                .fails();
        assertThat(first.path("target/gcs-cache/report.json"))
                .content()
                .contains("\"succeeded\":false", "\"outcome\":\"failed\"");
        assertThat(nightly.text())
                .contains(
                        "resources:copy-resources@manual (target/manual/index.txt differs)",
                        "Goals: 2 verified, 1 of them wrong");
    }

    private void withoutBucket() throws Exception {
        Checkout own = checkout().write("app/src/main/java-templates/Built.java", "${build.timestamp}");
        assertThat(mvn(own, goal("init")).succeeds().text())
                .contains("app/src/main/java-templates/Built.java gets a time stamp");
        assertThat(mvn(own, "compile", "-pl", "core").succeeds().text())
                .contains("Goals: 0 hit, 1 missed; kept 1 on this machine.")
                .doesNotContain("bucketUrl");
        // No pom names the plugin, and the branch is that of the cache of goals.
        assertThat(mvnOnBucket(own, "-N", "gcs-cache:doctor")
                        .variable("GITLAB_CI", true)
                        .variable("CI_COMMIT_BRANCH", "topic")
                        .variable("CI_COMMIT_REF_NAME", "topic")
                        .succeeds()
                        .text())
                .contains("topic")
                .doesNotContain("unknown-branch");
        assertThat(outcomes(mvn(own, "clean", "compile", "-pl", "core").succeeds())
                        .get("core compiler:compile"))
                .matches("hit, restored .* from this machine.*");
    }
}
