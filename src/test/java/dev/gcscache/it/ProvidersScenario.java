package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;

/** The choice of test classes under each provider, language and kind of fork, always beside JaCoCo. */
public final class ProvidersScenario extends SelectionScenario {

    /** By module, its files in {@code cases}. */
    private static final Map<String, String> SOURCES = Map.ofEntries(
            Map.entry("own", "main junit4"),
            Map.entry("vintage", "main junit4"),
            Map.entry("forks", "main jupiter"),
            Map.entry("alone", "main jupiter"),
            Map.entry("modular", "main jupiter modular"),
            Map.entry("kotlin", "kotlin"),
            Map.entry("spock", "main spock"),
            Map.entry("mockito", "main jupiter mockito"),
            Map.entry("spring", "main jupiter spring"),
            Map.entry("testng", "main testng"),
            Map.entry("junit47", "main junit4"),
            Map.entry("old", "main junit4"));

    private static final Map<String, String> UNITS = Map.of(
            "testng", "they use TestNG",
            "junit47", "Surefire's provider for JUnit 4.7",
            "old", "only Surefire and Failsafe from 2.22 on");

    private static final Map<String, List<String>> ALSO_RUN = Map.of(
            "mockito",
            List.of("demo.SpyTest"),
            "spring",
            List.of("beans.OneTest", "beans.TwoTest", "growing.StartTest", "slices.HomeTest"));

    @Override
    void run() throws Exception {
        on(cached(sources(false), "test")).succeeds();
        Checkout changed = sources(true);
        BuildLog log = on(cached(changed, "test")).set("branch", "feature").succeeds();
        Checkout reference = sources(true);
        BuildLog whole = on(plain(reference, "test")).succeeds();

        SoftAssertions all = new SoftAssertions();
        for (String module : SOURCES.keySet()) {
            if (UNITS.containsKey(module)) {
                all.assertThat(partOf(log, module).text()).contains("are one unit, because " + UNITS.get(module));
            } else {
                all.assertThat(classesIn(partOf(log, module)))
                        .as(module)
                        .containsAll(ALSO_RUN.getOrDefault(module, List.of()))
                        .contains("demo.AddTest", "demo.LazyOneTest", "demo.LazyTwoTest")
                        .doesNotContain("demo.SignTest", "demo.MockTest", "slices.AboutTest");
            }
            String reports = module + "/target/surefire-reports";
            all.assertThat(changed.path(reports).toFile().list())
                    .containsExactlyInAnyOrder(reference.path(reports).toFile().list());
            all.assertThat(coverage(changed, module)).as(module).isEqualTo(coverage(reference, module));
        }
        all.assertThat(warnings(log)).as("what the JVMs print").isSubsetOf(warnings(whole));
        all.assertAll();

        changed.edit("spring/src/test/java/unscanned/Tests.java", "// @", "@");
        assertThat(tests(on(cached(changed, "test", "-pl", "spring"))
                                .set("branch", "feature")
                                .succeeds())
                        .get("spring surefire:test"))
                .startsWith("runs all test classes, because a class that ran shares a Spring context");
    }

    /** With what Surefire prints. */
    private static BuildLog partOf(BuildLog log, String module) {
        return new BuildLog(log.text().split("Building " + module + " ", 2)[1].split("] Building ", 2)[0]);
    }

    private static List<String> warnings(BuildLog log) {
        return log.text()
                .lines()
                .filter(line -> line.matches("WARNING: .*|.* VM warning.*|.*Corrupted .*"))
                .toList();
    }

    private Checkout sources(boolean areChanged) throws IOException {
        Checkout checkout = project();
        for (Map.Entry<String, String> module : SOURCES.entrySet()) {
            for (String cases : module.getValue().split(" ", -1)) {
                Cases.unfold(checkout, "cases/" + cases + ".txt", module.getKey(), areChanged);
            }
        }
        return checkout;
    }

    private static Mvn on(Mvn build) {
        return build.tolerating("^SLF4J|'localRepository'")
                .jvmOption("-Djdk8=" + System.getProperty("goals.jdk8"))
                .jvmOption("-Dnewest=" + System.getProperty("goals.plugins"));
    }
}
