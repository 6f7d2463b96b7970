package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.admin.MavenFiles;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What the scenarios of the cache of goals share. Each checkout is on a machine of its own. */
abstract class GoalCacheScenario extends Scenario {
    private static final Pattern OUTCOME = Pattern.compile(
            "(?m)^\\[\\w+] (\\S+ [\\w-]+:\\S+): ((hit|miss|not cached|not stored|verified|a hit|runs)\\b.*)");

    /** A fresh checkout that loads the extension. */
    final Checkout project() throws IOException {
        return checkout()
                .write(".mvn/jvm.config", String.join("\n", MavenFiles.JVM_FLAGS))
                .write(".mvn/extensions.xml", """
                <extensions><extension>
                  <groupId>dev.gcscache</groupId><artifactId>gcs-cache-maven-plugin</artifactId><version>%s</version>
                </extension></extensions>
                """.formatted(installation().pluginVersion()));
    }

    /** A build without the cache. */
    final Mvn plain(Checkout checkout, String... arguments) {
        return mvn(checkout, arguments).set("skip", true);
    }

    /** A build of main on a CI machine. */
    final Mvn cached(Checkout checkout, String... arguments) {
        return mvnOnBucket(checkout, arguments)
                .set("home", outside("home-" + checkout.root().getFileName()))
                .set("goals", "on")
                .set("repository.skip", true)
                .set("branch", "main")
                .variable("CI", true);
    }

    /** What the log says of each goal, by its module and name. */
    static SortedMap<String, String> outcomes(BuildLog log) {
        SortedMap<String, String> outcomes = new TreeMap<>();
        OUTCOME.matcher(log.text())
                .results()
                .forEach(
                        line -> outcomes.merge(line.group(1), line.group(2), (first, second) -> first + "; " + second));
        return outcomes;
    }

    /** The same without the hits, of which there must be some. */
    static SortedMap<String, String> otherThanHits(BuildLog log) {
        SortedMap<String, String> outcomes = outcomes(log);
        assertThat(outcomes.values().removeIf(outcome -> outcome.matches("hit[^;]*(; (saved|the work) [^;]*)?")))
                .as("some goal hits")
                .isTrue();
        return outcomes;
    }

    /** What the log says of Surefire and Failsafe. */
    static SortedMap<String, String> tests(BuildLog log) {
        SortedMap<String, String> outcomes = outcomes(log);
        outcomes.keySet().removeIf(goal -> !goal.matches(".* (surefire|failsafe):.*"));
        return outcomes;
    }
}
