package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.Jars;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.maven.artifact.versioning.ComparableVersion;

/** Two executions of Failsafe, with jars that change: a release, a module with a time in its manifest, and the project's agent. */
public final class JarsScenario extends GoalCacheScenario {
    private static final String FIRST = "app failsafe:integration-test@first";
    private static final String SECOND = "app failsafe:integration-test@second";
    private static final String SUMMARY = "app/target/failsafe-reports/failsafe-summary.xml";

    @Override
    void run() throws Exception {
        Path repository = installation().repository();
        Jars.publish(repository, "jars", "1", Map.of("vendor/used.txt", "a", "vendor/Idle.class", "a"));
        Jars.publish(repository, "jars", "2", Map.of("vendor/used.txt", "a", "vendor/New.class", "b"));
        Jars.publish(repository, "jars", "3", Map.of("vendor/used.txt", "a", "vendor/Optional.class", "c"));

        Checkout first = project();
        assertThat(tests(cached(first, "verify", "-Dvendor=1", "-Dtime=1").succeeds())
                        .values())
                .containsExactly("miss, no earlier result", "miss, no earlier result");
        assertThat(first.path(SUMMARY)).content().contains("<completed>2<");

        Checkout used = project();
        Mvn elsewhere = cached(used, "verify", "-Dvendor=2", "-Dtime=2", "-Dmaven.repo.local.tail=" + repository);
        if (new ComparableVersion(installation().mavenVersion()).compareTo(new ComparableVersion("3.9")) >= 0) {
            elsewhere.repository(Files.createDirectories(outside("head")));
        }
        assertThat(otherThanHits(elsewhere.succeeds())).isEmpty();
        assertThat(used.path(SUMMARY)).hasSameTextualContentAs(first.path(SUMMARY));

        used.edit("agent/src/main/java/agent/Agent.java", "one", "two");
        fails(used, "2", FIRST, SECOND, "agent");

        used.edit("agent/src/main/java/agent/Agent.java", "two", "one");
        fails(used, "3", SECOND, FIRST, "com.vendor:jars changed");
    }

    /** Whichever execution fails, the hit of the other must not hide that from {@code failsafe:verify}. */
    private void fails(Checkout checkout, String vendor, String failing, String hitting, String cause)
            throws Exception {
        BuildLog log = cached(checkout, "verify", "-Dvendor=" + vendor, "-Dtime=3")
                .withOthersStackTraces()
                .fails();
        assertThat(log.text()).contains("maven-failsafe-plugin:3.6.1:verify (second) on project app");
        assertThat(tests(log).get(failing)).startsWith("miss, ").contains(cause, "a test failed");
        assertThat(tests(log).get(hitting)).startsWith("hit");
        assertThat(checkout.path(SUMMARY)).content().contains("<completed>2<", "<failures>1<");
    }
}
