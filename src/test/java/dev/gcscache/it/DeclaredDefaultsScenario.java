package dev.gcscache.it;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/** Three builds in fresh checkouts, with nothing set but what a cache needs. Each module is a way to get a wrong entry. */
public final class DeclaredDefaultsScenario extends Scenario {
    private static final String NOTE = "sources/src/gen/Note.java";
    private static final String SIGN = "mkdir -p out; echo $WHO > out/made";

    private final SoftAssertions softly = new SoftAssertions();

    @Override
    void run() throws Exception {
        Checkout first = project("store-fs", 1).write("dead/out/Dead.java", "").write(NOTE, "old");
        mvnOnBucket(first, "--fail-at-end", "-Dos.arch=riscv64", "validate")
                .variable("WHO", "first")
                .ends();
        softly.assertThat(first.path("lines/out/made"))
                .as("made after a line had failed")
                .doesNotExist();

        Checkout proposed = project("load-fs", 2);
        mvnOnBucket(proposed, "validate")
                .variable("WHO", "proposed")
                .variable("_PR_NUMBER", 7)
                .succeeds();
        assertMadeBy(proposed, "portable", "first");
        assertMadeBy(proposed, "native", "proposed");
        assertMadeBy(proposed, "edited", "proposed");
        assertMadeBy(proposed, "lines", "proposed");
        assertMadeBy(proposed, "dead", "first");
        softly.assertThat(proposed.path("dead/out/Dead.java")).doesNotExist();
        softly.assertThat(proposed.path(NOTE)).as("a source that was deleted").doesNotExist();

        Checkout main = project("load-fs", 2).write(NOTE, "edited");
        mvnOnBucket(main, "validate").variable("WHO", "main").succeeds();
        assertMadeBy(main, "changed", "main");
        softly.assertThat(main.path(NOTE)).hasContent("edited");
        softly.assertThat(main.path("twin-a/out/made")).hasContent("twin-a");
        softly.assertThat(main.path("twin-b/out/made")).hasContent("twin-b");
        softly.assertAll();
    }

    private void assertMadeBy(Checkout checkout, String module, String build) {
        softly.assertThat(checkout.path(module + "/out/made")).hasContent(build);
    }

    private Checkout project(String goalOfSources, int revision) throws IOException {
        Reactor reactor = reactor();
        cached(reactor, "portable", SIGN, "checksumValue=1");
        cached(reactor, "native", SIGN + "; cp /bin/sh out/tool", "checksumValue=1");
        cached(reactor, "dead", SIGN, "checksumValue=1");
        cached(reactor, "changed", SIGN, "checksumValue=" + revision);
        cached(reactor, "edited", "[ $WHO != first ] || echo edited > input; " + SIGN, "checksumFile=input");
        cached(reactor, "lines", "[ $WHO != first ] && true\n" + SIGN, "checksumValue=1");
        for (String twin : List.of("twin-a", "twin-b")) {
            cached(reactor, twin, "mkdir -p out; basename $PWD > out/made", "checksumValue=1", "app=shop");
        }
        reactor.add("sources", List.of(goalOfSources), "cacheName=c", "directories=src/gen", "checksumValue=1");
        return reactor.checkout().write("edited/input", "as committed");
    }

    private static void cached(Reactor reactor, String module, String command, String... more) throws IOException {
        reactor.add(
                module,
                List.of("cached-fs"),
                Stream.concat(
                                Stream.of("cacheName=c", "directories=out", "cacheableCommand=" + command),
                                Stream.of(more))
                        .toArray(String[]::new));
    }
}
