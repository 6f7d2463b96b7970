package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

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
        assertThat(build(plain).set("repository.skip", true).succeeds().text())
                .containsSubsequence("through the plugin manager", "out: hit, restored", "1 of 1 cache hit");
        assertThat(plain.path("with/out/made")).exists();
    }

    private Mvn build(Checkout checkout) {
        return mvnOnBucket(checkout, "-T2", "validate").showingDebugOf("dev.gcscache.maven.extension.Hooks");
    }
}
