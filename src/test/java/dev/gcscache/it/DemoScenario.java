package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.machine.Stopwatch;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** What {@code mvn -Pdemo} shows: {@code init}, and then three builds on empty machines that share a fake bucket. */
public final class DemoScenario extends GoalCacheScenario {
    private final List<String> summary = new ArrayList<>();
    private Checkout adopted;

    @Override
    void run() throws Exception {
        adopted = checkout();
        assertThat(mvn(adopted, goal("init"))
                        .set("bucketUrl", bucket().url())
                        .succeeds()
                        .text())
                .contains(
                        ".mvn/extensions.xml is new.",
                        "These goals will be cached: antlr4:antlr4, compiler:compile, compiler:testCompile, surefire:test.",
                        "Each of jar:jar, resources:resources, resources:testResources will run, because");

        Checkout first = fresh();
        assertThat(build("The first build fills the cache", first).text())
                .contains("Goals: 0 hit, 8 missed; stored 8 in the bucket.");
        assertThat(otherThanHits(build("A fresh checkout on another machine", fresh())))
                .isEmpty();
        Checkout changed = fresh().edit("core/src/main/java/shop/Discount.java", "price / 10", "price / 5");
        assertThat(otherThanHits(build("One changed method", changed)))
                .containsOnlyKeys("core compiler:compile", "core surefire:test");
        assertThat(mvn(changed, goal("compare"))
                        .set("first", first.path("target/gcs-cache/report.json"))
                        .set("second", "target/gcs-cache/report.json")
                        .succeeds()
                        .text())
                .containsSubsequence(
                        "core compiler:compile:", "Discount.java differs", "differ for 2 of the 8 cached goals");

        summary.forEach(out()::println);
        out().println("\nThe project is in src/it/demo. The last report is "
                + changed.path("target/gcs-cache/report.html"));
    }

    /** With what {@code init} has written. */
    private Checkout fresh() throws IOException {
        Checkout checkout = checkout();
        for (String file : List.of(".mvn/extensions.xml", ".mvn/maven.config")) {
            checkout.write(file, Files.readString(adopted.path(file)));
        }
        return checkout;
    }

    private BuildLog build(String title, Checkout checkout) throws Exception {
        long start = System.nanoTime();
        BuildLog log = mvn(checkout, "verify")
                .set("home", outside("home-" + checkout.root().getFileName()))
                .set("endpoint", server().endpoint())
                .set("repository.skip", true)
                .set("branch", "main")
                .variable("CI", true)
                .succeeds();
        summary.add("\n" + title + ": " + Format.time(new Stopwatch(start).elapsed()));
        outcomes(log).forEach((goal, outcome) -> summary.add("  " + goal + ": " + outcome));
        return log;
    }
}
