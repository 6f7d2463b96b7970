package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tests that are spread over jobs, each on a machine of its own, and the last job that gives the verdict. */
public final class ShardsScenario extends SelectionScenario {
    private static final List<String> SHOP =
            List.of("shop.OneTest", "shop.TwoTest", "shop.ThreeTest", "shop.FourTest", "shop.FiveTest", "shop.SixIT");
    private static final List<String> COUNTERS = List.of("shared.CountOneTest", "shared.CountTwoTest");
    private static final List<String> STEPS = List.of("shared.FirstStep", "shared.SecondStep");
    private static final String PROGRAM = "shared.ProgramTest";

    @Override
    void run() throws Exception {
        nothingIsKnown();
        afterAChange();
        aClassFails();
        anEditedClassFails();
        theUserVouchesForThoseThatShare();
    }

    private void theUserVouchesForThoseThatShare() throws Exception {
        String rules = """
                {"rules": [{"plugin": "maven-surefire-plugin", "goals": "test", "independent": true}]}
                """;
        List<List<String>> jobs = new ArrayList<>();
        for (String shard : List.of("1/2", "2/2", "")) {
            Checkout checkout = sources(true).write(".mvn/gcs-cache.json", rules);
            jobs.add(classesIn(
                    job(checkout, "test", "-pl", "units").set("shard", shard).succeeds()));
        }
        assertThat(jobs.subList(0, 2)).noneMatch(part -> part.containsAll(COUNTERS));
        assertThat(jobs.get(2)).containsExactly(PROGRAM);
    }

    private void nothingIsKnown() throws Exception {
        List<String> ran = new ArrayList<>();
        Map<String, String> jobs = new TreeMap<>();
        for (int number = 1; number <= 3; number++) {
            String shard = "shard " + number + "/3";
            BuildLog log =
                    job(sources(false), "install").set("shard", number + "/3").succeeds();
            assertThat(classesIn(log)).containsAnyElementsOf(SHOP);
            assertThat(log.text())
                    .contains("shop jacoco:check: left to the last job, because " + shard + " has only a part")
                    .contains("shop install:install: left to the last job, because " + shard + " has run only some")
                    .doesNotContain("Installing");
            ran.addAll(classesIn(log));
            classesIn(log).forEach(name -> jobs.put(name, "reused from " + shard));
        }
        assertThat(ran)
                .containsAll(SHOP)
                .containsAll(COUNTERS)
                .contains(PROGRAM)
                .hasSize(13)
                .doesNotHaveDuplicates();

        Checkout last = sources(false);
        BuildLog log = job(last, "verify").succeeds();
        assertThat(classesIn(log))
                .as("those that turned out to share a field, and the one that cannot be stored")
                .containsAll(COUNTERS)
                .contains(PROGRAM)
                .hasSize(3);
        assertThat(log.text()).contains("All coverage checks have been met");
        jobs.keySet().removeAll(classesIn(log));
        assertThat(fates(last)).containsAllEntriesOf(jobs);
    }

    /** Each job has a file of its own in the checkout, as a step that signs in leaves one. */
    private void afterAChange() throws Exception {
        List<List<String>> parts = new ArrayList<>();
        for (int index = 0; index < 2; index++) {
            Checkout checkout = sources(true).write("credentials-" + index + ".json", "{}");
            parts.add(classesIn(job(checkout, "verify")
                    .set("shard", "auto")
                    .variable("CIRCLE_NODE_INDEX", index)
                    .variable("CIRCLE_NODE_TOTAL", 2)
                    .succeeds()));
            assertThat(fates(checkout)).containsEntry(PROGRAM, "left to the last job");
        }
        assertThat(parts).anyMatch(part -> part.containsAll(COUNTERS)).anyMatch(part -> part.containsAll(STEPS));
        assertThat(parts.stream().flatMap(List::stream))
                .as("SixIT is alone, and its coverage of the changed class is void")
                .containsAll(SHOP.subList(0, 4))
                .contains("shop.SixIT")
                .hasSize(9);

        Checkout last = sources(true);
        assertThat(classesIn(job(last, "verify").succeeds())).containsExactly(PROGRAM);
        Checkout reference = sources(true);
        plain(reference, "verify", "-pl", "shop").succeeds();
        assertThat(coverage(last, "shop")).contains("three").isEqualTo(coverage(reference, "shop"));
        for (String folder : List.of("shop/target/surefire-reports", "shop/target/failsafe-reports")) {
            assertThat(last.path(folder).toFile().list())
                    .containsExactlyInAnyOrder(reference.path(folder).toFile().list());
        }
    }

    /** Two classes fail. The second shard is lost. */
    private void aClassFails() throws Exception {
        assertThat(classesIn(brokenJob().set("shard", "1/2").fails())).hasSize(1);
        assertThat(classesIn(brokenJob().fails())).containsExactlyInAnyOrder("shop.OneTest", "shop.TwoTest");
    }

    /** What the class in the other shard leaves now is not known, so only a whole run can tell. */
    private void anEditedClassFails() throws Exception {
        String tests = "shop/src/test/java/shop/Tests.java";
        Checkout checkout = sources(true).edit(tests, "(3, Calc", "(33, Calc").edit(tests, "(4, Calc", "(44, Calc");
        assertThat(job(checkout, "test", "-pl", "shop")
                        .set("shard", "1/2")
                        .fails()
                        .text())
                .containsPattern(
                        "runs all test classes, because a class failed, and may lean on shop.(Three|Four)Test");
    }

    /** On a branch of its own, since a class that has failed would take part in the later divisions. */
    private Mvn brokenJob() throws IOException {
        String calc = "shop/src/main/java/shop/Calc.java";
        return job(sources(true).edit(calc, "+ 1", "+ 11").edit(calc, "+ 2", "+ 22"), "test", "-pl", "shop")
                .set("branch", "broken")
                .set("fallbackBranches", "feature");
    }

    private Checkout sources(boolean areChanged) throws IOException {
        Checkout checkout = project();
        for (String module : List.of("shop", "units")) {
            Cases.unfold(checkout, module + "/cases.txt", module, areChanged);
        }
        return checkout;
    }

    private Mvn job(Checkout checkout, String... arguments) {
        return cached(checkout, arguments).set("branch", "feature").tolerating("\\sat (?!dev\\.gcscache)");
    }
}
