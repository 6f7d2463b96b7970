package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A wrong declaration fails with its remedy. One that is inherited, or names an inactive profile's execution, is right. */
public final class ExecutionMistakesScenario extends Scenario {
    private static final String EXTENSIONS = "<extensions>true</extensions>";

    @Override
    void run() throws Exception {
        BuildLog right = build(checkout()).succeeds();
        assertThat(right.text()).contains("through their descriptors", "Cache out in with: miss", "0 of 1 cache hit");
        assertThat(right.warnings()).isEmpty();

        assertThat(build(checkout().edit("pom.xml", "exec@make", "exec@mkae"))
                        .fails()
                        .text())
                .contains("'exec@mkae'", "matches no execution")
                .doesNotContain("Building shop");

        Checkout plain = checkout().edit("pom.xml", EXTENSIONS, "");
        assertThat(build(plain).fails().failureOf("shop")).contains("Add " + EXTENSIONS);

        plain.write(".mvn/extensions.xml", """
                <extensions><extension>
                  <groupId>dev.gcscache</groupId><artifactId>gcs-cache-maven-plugin</artifactId><version>%s</version>
                </extension></extensions>
                """.formatted(installation().pluginVersion()));
        assertThat(reporting(plain).succeeds().text())
                .containsSubsequence("through the plugin manager", "out: hit, restored", "1 of 1 cache hit");
        assertThat(plain.path("with/out/made")).exists();
        assertThat(outcomes(plain)).containsExactly("hit");

        // With the plugin as a build extension too, the caches run in another class loader than the report.
        Checkout both = checkout().write(".mvn/extensions.xml", Files.readString(plain.path(".mvn/extensions.xml")));
        reporting(both, "-Prelease").succeeds();
        assertThat(outcomes(both)).containsExactly("miss", "miss");
        reporting(both, "-Prelease").succeeds();
        assertThat(outcomes(both)).containsExactly("hit", "hit");
    }

    private Mvn reporting(Checkout checkout, String... flags) {
        return build(checkout, flags).set("repository.skip", true).set("goals", "on");
    }

    /** What the report has for the executions of one module. */
    private static List<String> outcomes(Checkout checkout) throws IOException {
        List<String> outcomes = new ArrayList<>();
        for (JsonNode goal : new ObjectMapper()
                .readTree(checkout.path("target/gcs-cache/report.json").toFile())
                .path("goals")) {
            if (goal.path("module").asText().equals("with")
                    && goal.path("goal").asText().startsWith("exec:")) {
                outcomes.add(goal.path("outcome").asText());
            }
        }
        return outcomes;
    }

    private Mvn build(Checkout checkout, String... flags) {
        return mvnOnBucket(
                        checkout,
                        Stream.concat(Stream.of("-T2", "validate"), Stream.of(flags))
                                .toArray(String[]::new))
                .showingDebugOf("dev.gcscache.maven.extension.Hooks");
    }
}
