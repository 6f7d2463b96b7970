package dev.gcscache.it;

import java.util.List;
import java.util.SortedMap;
import org.assertj.core.api.AutoCloseableSoftAssertions;
import org.assertj.core.api.SoftAssertions;

/** The default plugins of old Mavens, JUnit 4 on Java 8, TestNG, several forks on the newest JDK, the module path, Spring Boot, Quarkus and Micronaut. */
public final class TestFrameworksScenario extends GoalCacheScenario {
    private static final List<String> PLAIN = List.of("ancient", "junit4", "testng", "forks", "modular");

    private static final String BOUND =
            "miss, the variable GREETING_TEXT is new, the variable SHOP_LIMITS_EXTRA is new";

    @Override
    void run() throws Exception {
        try (AutoCloseableSoftAssertions all = new AutoCloseableSoftAssertions()) {
            builds(all);
        }
    }

    /** They take minutes, so one run shows all that is wrong. */
    private void builds(SoftAssertions all) throws Exception {
        all.assertThat(build(project(), 1).values()).hasSize(8).containsOnly("miss, no earlier result");

        Checkout other = project();
        for (String module : PLAIN) {
            other.edit(module + "/src/main/java/demo/Unused.java", "return 1", "return 22");
        }
        BuildLog hits = on(other, 2).succeeds();
        all.assertThat(tests(hits).values()).hasSize(8).allMatch(outcome -> outcome.startsWith("hit, restored"));
        all.assertThat(outcomes(hits).get("ancient compiler:compile")).isEqualTo("miss, Unused.java changed");
        all.assertThat(outcomes(hits).get("ancient compiler:testCompile")).startsWith("hit, restored");
        // Quarkus adds to argLine in each phase, so Surefire takes the second for another configuration.
        all.assertThat(hits.text().replaceAll("(?s)Building quarkus .*Building micronaut ", ""))
                .doesNotContain("T E S T S");
        other.edit("junit4/src/test/java/demo/LaterTest.java", "public void", "@org.junit.Test public void");
        all.assertThat(tests(on(other, 2)
                        .variable("SPRING_PROFILES_ACTIVE", "live")
                        .variable("GREETING_TEXT", "Hi")
                        .variable("SHOP_LIMITS_EXTRA", 1)
                        .succeeds()))
                .containsEntry("junit4 surefire:test", "miss, target/test-classes changed")
                .containsEntry("spring surefire:test", "miss, the variable SPRING_PROFILES_ACTIVE is new")
                .containsEntry("quarkus surefire:test", BOUND)
                .containsEntry("micronaut surefire:test", BOUND);

        for (String module : PLAIN) {
            other.edit(module + "/src/main/java/demo/Used.java", "return 1", "return Math.abs(1)");
        }
        other.write(
                "spring/src/main/java/demo/Added.java",
                "package demo; @org.springframework.stereotype.Component class Added {}");
        SortedMap<String, String> misses = build(other, 3);
        PLAIN.forEach(
                module -> all.assertThat(misses).containsEntry(module + " surefire:test", "miss, Used.class changed"));
        all.assertThat(misses.get("spring surefire:test"))
                .startsWith("miss, the list of files in target/classes/demo changed");
    }

    private SortedMap<String, String> build(Checkout checkout, int run) throws Exception {
        return tests(on(checkout, run).succeeds());
    }

    /** A machine whose variables are those of this run of CI. The second phase must run no test. */
    private Mvn on(Checkout checkout, int run) {
        return cached(
                        checkout,
                        "test",
                        "test",
                        "-Djdk8=" + System.getProperty("goals.jdk8"),
                        "-Dnewest=" + System.getProperty("goals.plugins"),
                        "-Dbuild.number=" + run)
                .tolerating("^SLF4J|'localRepository'")
                .variable("BUILD_NUMBER", run)
                .variable("GITHUB_SHA", "commit " + run)
                .variable("RUNNER_NAME", "runner " + run)
                .variable("ACME_TOKEN", "token of " + run)
                .jvmOption("-Duser.name=user" + run)
                .variable("HOSTNAME", "host" + run);
    }
}
