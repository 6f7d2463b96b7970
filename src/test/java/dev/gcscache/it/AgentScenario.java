package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;

/** What only the agent can tell of a run of tests: links, copied properties, the date, and a failure without a report. */
public final class AgentScenario extends GoalCacheScenario {
    @Override
    void run() throws Exception {
        SortedMap<String, String> first =
                tests(cached(linkedTo("one"), "test", "-Dmode=one", "-Denv.stage=one", "-Dmaven.test.failure.ignore")
                        .withOthersStackTraces()
                        .succeeds());
        SortedMap<String, String> second = tests(cached(
                        linkedTo("two"),
                        "test",
                        "-Dmode=two",
                        "-Denv.stage=two",
                        "-Dmaven.test.failure.ignore",
                        "-pl",
                        "!lost,!date")
                .succeeds());

        assertThat(first.get("lost surefire:test")).contains("not stored, because ");
        assertThat(first.get("date surefire:test")).contains("not stored, because the date changed while it ran");
        assertThat(second.get("duration surefire:test")).startsWith("hit, restored");
        assertThat(second.get("links surefire:test")).startsWith("miss, ").contains("current", "notes.txt");
        assertThat(second.get("properties surefire:test"))
                .startsWith("miss, ")
                .contains("the property mode", "the property env.stage");
    }

    /** Only where the links lead tells one such checkout from another. */
    private Checkout linkedTo(String folder) throws IOException {
        Checkout checkout = project().write("links/one/notes.txt", "").write("links/two/notes.txt", "");
        Files.createSymbolicLink(checkout.path("links/current"), Path.of(folder));
        Files.createSymbolicLink(checkout.path("links/latest"), Path.of(folder));
        return checkout;
    }
}
