package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.SortedMap;

/** Surefire, Failsafe, JaCoCo and Mockito under the cache of goals. */
public final class TestsScenario extends GoalCacheScenario {
    private static final String PASSWORD = "-Dpassword=correct-horse";
    private static final String REPORT = "app/target/site/jacoco/jacoco.csv";

    @Override
    void run() throws Exception {
        Checkout first = project();
        assertThat(tests(cached(first, "verify", PASSWORD, "-Dbuild.id=1").succeeds()))
                .hasSize(3)
                .allSatisfy((goal, outcome) -> assertThat(outcome).isEqualTo("miss, no earlier result"));
        assertThat(first.path("core/target/surefire-reports/TEST-demo.UsedTest.xml"))
                .content()
                .contains("correct-horse");

        Checkout used = idle(project()).edit("core/src/main/java/demo/Unused.java", "return 1", "return 22");
        BuildLog hit = cached(used, "verify", PASSWORD, "-Dbuild.id=2", "-Drevision=2.0")
                .variable("ANYTHING", "else")
                .succeeds();
        assertThat(tests(hit).values()).hasSize(3).allMatch(outcome -> outcome.startsWith("hit, restored"));
        assertThat(hit.of("core").text())
                .contains("Tests run: 1, Failures: 0, Errors: 0, Skipped: 0")
                .doesNotContain("T E S T S");
        assertThat(used.path("core/target/left.txt")).hasContent("left");
        assertThat(used.path("core/target/surefire-reports/TEST-demo.UsedTest.xml"))
                .content()
                .contains("passes")
                .doesNotContain("correct-horse");
        Checkout reference = idle(project());
        plain(reference, "verify", PASSWORD).succeeds();
        assertThat(used.path(REPORT)).hasSameTextualContentAs(reference.path(REPORT));

        aCoveredClassChangesWhereNoTestRan(reference);
        misses(used);
        unseen();
    }

    /** JaCoCo's data is void for the new bytes. It is carried over where classes are stored apart, which one alone is not. */
    private void aCoveredClassChangesWhereNoTestRan(Checkout reference) throws Exception {
        Checkout moved =
                idle(project()).edit("app/src/main/java/demo/App.java", "public class", "// A line.\npublic class");
        BuildLog log = cached(moved, "verify", PASSWORD).succeeds();
        assertThat(log.text()).contains("app surefire:test: ran 0 of 2 test classes");
        assertThat(tests(log)).containsEntry("app failsafe:integration-test", "miss, App.class changed");
        assertThat(moved.path(REPORT)).hasSameTextualContentAs(reference.path(REPORT));
    }

    private static Checkout idle(Checkout checkout) throws IOException {
        return checkout.edit("app/src/main/java/demo/Idle.java", "return 1", "return hashCode() + 1");
    }

    private void misses(Checkout used) throws Exception {
        used.write("answer.txt", "no")
                .write("core/veto", "")
                .edit("core/src/main/java/demo/Used.java", "return 1", "return 2");
        BuildLog broken = cached(used, "verify", "-Dpassword=other", "-Dmaven.test.failure.ignore=false")
                .variable("SHOP_MODE", "x")
                .withOthersStackTraces()
                .fails();
        assertThat(tests(broken).get("core surefire:test")).startsWith("miss, ").contains("veto", "and 2 more");

        // Failsafe's goal succeeds when a test fails, and must not be stored.
        used.write("answer.txt", "yes\n");
        Files.delete(used.path("core/veto"));
        BuildLog failing =
                cached(used, "verify", PASSWORD).withOthersStackTraces().fails();
        assertThat(tests(failing).get("app failsafe:integration-test"))
                .isEqualTo("miss, Used.class changed; not stored, because a test failed.");

        used.edit("core/src/main/java/demo/Used.java", "return 2", "return 1");
        assertThat(tests(cached(used, "verify", PASSWORD).set("goals", "verify").succeeds())
                        .values())
                .hasSize(3)
                .containsOnly("verified, a hit would have given the same");
    }

    private void unseen() throws Exception {
        String[] arguments = {
            "test",
            "-Punseen",
            "-pl",
            "!core,!app",
            "-Dport=" + URI.create(server().endpoint()).getPort()
        };
        SortedMap<String, String> outcomes =
                tests(cached(project(), arguments).withOthersStackTraces().succeeds());
        assertThat(outcomes.get("program surefire:test")).contains("not stored, because it started true,");
        assertThat(outcomes.get("server surefire:test")).contains("not stored, because it used 127.0.0.1:");
        assertThat(outcomes.get("flaky surefire:test"))
                .contains("not stored, because a test passed only when it was run again");
        assertThat(outcomes.get("ignored surefire:test")).contains("not stored, because a test failed");
        assertThat(outcomes.get("unforked surefire:test"))
                .startsWith("not cached, because the tests run in the JVM of Maven");

        arguments[3] = "program,server";
        Checkout allowing = project().write(".mvn/gcs-cache.json", """
                {"rules": [{"plugin": "maven-surefire-plugin", "goals": "test", "programs": "true", "hosts": "localhost"}]}
                """);
        assertThat(cached(allowing, arguments).succeeds().text()).contains("stored 2 in the bucket");
    }
}
