package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

/** What tests and interrupted builds leave in a checkout, and what the next build makes of it. */
public final class UsedCheckoutScenario extends GoalCacheScenario {
    private static final String BOX = "core/src/main/java/demo/Box.java";
    private static final String RULES = ".mvn/gcs-cache.json";
    /** Ant stands for the goals that are not cached. */
    private static final String ANT = "{\"plugin\": \"maven-antrun-plugin\", \"cache\": false}";

    @Override
    void run() throws Exception {
        Checkout used = project().write(RULES, "{\"rules\": [" + ANT + "]}");
        cached(used, "test")
                .variable("MODE", "interrupt")
                .withOthersStackTraces()
                .isInterrupted();
        assertThat(used.path("app/target/left.txt")).hasContent("interrupt");

        assertThat(cached(used, "test").variable("MODE", "plain").succeeds().text())
                .doesNotContain("not stored");
        assertThat(used.path("app/target/work").toFile().list()).containsOnly("plain");

        // Only the tests can tell that this variable matters, so the other goals keep their files.
        BuildLog tidy = cached(used, "test").variable("MODE", "tidy").succeeds();
        assertThat(otherThanHits(tidy))
                .containsOnlyKeys("app antrun:run@folder", "app antrun:run@frontend", "app surefire:test");
        assertThat(tidy.text()).contains("stored 1 in the bucket");
        assertThat(used.path("app/target/work").toFile().list()).containsOnly("tidy");
        assertThat(used.path("app/target/left.txt")).doesNotExist();

        used.edit(BOX, "{}", "{ private int size; }")
                .write(RULES, "{\"rules\": [" + ANT + ", {\"plugin\": \"surefire\", \"cache\": false}]}");
        assertThat(cached(used, "compile", "-Dskip.frontend").fails().text())
                .contains("size has private access", "the rule fits no execution", "Write maven-surefire-plugin.");
        assertThat(used.path("app/target/classes/static/index.html")).hasContent("page");
    }
}
