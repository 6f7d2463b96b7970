package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Which test classes run after a change, and that the build ends as it would if all had. The cases are in {@code cases.txt}. */
public final class ClassesScenario extends SelectionScenario {
    private static final String SHOP = "shop surefire:test";
    private static final String CALC = "shop/src/main/java/shop/Calc.java";
    private static final String PROGRAM = "shop.ProgramTest";
    private static final String ALL = "runs all test classes, because ";

    private static final Map<String, String> CAUSES = Map.ofEntries(
            Map.entry("shop.AddTest", "Calc.add changed"),
            Map.entry("shop.AddIT", "Calc.add changed"),
            Map.entry("shop.WrappedTest", "JaCoCo's probes have moved in Calc.class"),
            Map.entry("shop.NewTest", "it is new"),
            Map.entry("shop.EditedTest", "EditedTest.passes changed"),
            Map.entry("shop.GrowingTest", "GrowingTest"),
            Map.entry("shop.WakingTest", "WakingTest"),
            Map.entry("shop.OuterTest", "Inner.passes changed"),
            Map.entry("shop.ChangedResourceTest", "changed.txt changed"),
            Map.entry("shop.OverrideTest", "Square"),
            Map.entry("shop.ReflectionTest", "Bean"),
            Map.entry("shop.ConstantTest", "ConstantTest.passes changed"),
            Map.entry("shop.LineTest", "Lines.class changed"),
            Map.entry(PROGRAM, "it started true"));

    private static final Map<String, String> CAUSES_OF_PAIRS = Map.of(
            "Lazy", "Source.lazy changed",
            "Memo", "Source.memo changed",
            "ByClass", "Source.byClass changed",
            "Initialiser", "Source.constant changed",
            "Kept", "Source.kept changed, and it shares an object of",
            "ByName", "Plugin",
            "Property", "it shares the property",
            "Field", "it shares the field",
            "Mirror", "it shares the field",
            "File", "it shares the file");

    private static final Map<String, String> UNITS = Map.of(
            "order", "runOrder fixes their order",
            "skipping", "skipAfterFailureCount is set",
            "named", "the parameter test is set",
            "excluding", "the parameter excludesFile is set",
            "scanning", "the parameter dependenciesToScan is set",
            "orderer", "a ClassOrderer fixes their order",
            "parallel", "they run side by side, or as a suite",
            "suite", "one of them is a suite",
            "shared", "none of them alone makes target/all.txt");

    private int closedPort;

    @Override
    void run() throws Exception {
        try (Socket closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            closedPort = closed.getLocalPort();
            builds();
        }
    }

    private void builds() throws Exception {
        onMain(sources(false), "verify", "-T2", "-pl", "!units").succeeds();

        Checkout changed = sources(true);
        BuildLog log = onBranch(changed, "verify", "-T2").succeeds();
        Checkout reference = sources(true);
        BuildLog whole = plain(reference, "verify", "-pl", "shop").succeeds();
        onlyAffectedClassesRun(changed, log, whole);
        nothingIsMissing(changed, reference);
        guards(log);
        UNITS.forEach((id, because) -> assertThat(log.text())
                .contains("units surefire:test@" + id + ": its test classes are one unit, because " + because));

        failures(changed);
        wholeRuns(
                classesIn(whole).stream().filter(name -> name.endsWith("Test")).toList());
    }

    private static void onlyAffectedClassesRun(Checkout checkout, BuildLog log, BuildLog whole) throws Exception {
        Map<String, String> causes = new TreeMap<>(CAUSES);
        CAUSES_OF_PAIRS.forEach((pair, cause) -> Stream.of("pairs.%sOneTest", "pairs.%sTwoTest")
                .flatMap(name -> Stream.of(name, name.replace(".", "Swapped.")))
                .forEach(name -> causes.put(name.formatted(pair), cause)));
        assertThat(classesIn(log).stream().filter(classesIn(whole)::contains))
                .containsExactlyInAnyOrderElementsOf(causes.keySet());
        assertThat(log.text())
                .doesNotContain("LeftOutTest")
                .contains(SHOP + ": ran 53 of 62 test classes, because ")
                .contains("shop failsafe:integration-test: ran 1 of 2 test classes, because Calc.add changed")
                .contains("shop failsafe:integration-test@more: ran 0 of 2 test classes");

        Map<String, String> report = fates(checkout);
        causes.forEach((name, cause) -> assertThat(report.get(name))
                .as(name)
                .startsWith("ran, because ")
                .contains(cause));
        assertThat(report).containsEntry("shop.SignTest", "reused");
    }

    private static void nothingIsMissing(Checkout checkout, Checkout reference) {
        for (String folder : List.of("shop/target/surefire-reports", "shop/target/failsafe-reports")) {
            assertThat(checkout.path(folder).toFile().list())
                    .containsExactlyInAnyOrder(reference.path(folder).toFile().list());
        }
        assertThat(checkout.path("shop/target/left.txt")).hasContent("left");
        assertThat(ids(checkout)).isNotEmpty().containsExactlyInAnyOrderElementsOf(ids(reference));
        assertThat(summary(checkout)).contains("<completed>5<", "<skipped>1<").isEqualTo(summary(reference));
        assertThat(coverage(checkout, "shop")).contains("positives").isEqualTo(coverage(reference, "shop"));
    }

    private static void guards(BuildLog log) {
        Map<String, String> outcomes = tests(log);
        for (String id : List.of("property", "propertySwapped", "field", "fieldSwapped", "file", "fileSwapped")) {
            assertThat(outcomes.get("guards surefire:test@" + id))
                    .startsWith(ALL + "a class that ran shares the " + id.replace("Swapped", ""));
        }
        for (String id : List.of("locale", "localeSwapped", "bundle", "listed", "thread")) {
            assertThat(outcomes.get("guards surefire:test@" + id)).as(id).startsWith("miss, ");
            assertThat(classesIn(log)).contains(id + ".OneTest", id + ".TwoTest");
        }
        assertThat(outcomes.get("guards surefire:test@early")).startsWith(ALL + "a class that ran shares the field");
        assertThat(outcomes.get("guards surefire:test@overwritten")).startsWith(ALL + "a class that ran changed ");
        assertThat(outcomes.get("guards surefire:test@leaning")).startsWith(ALL + "a class failed, and may lean on");
        assertThat(classesIn(log))
                .as("those that left a test out for want of a server")
                .contains("absent.NestedTest", "absent.FactoryTest")
                .doesNotContain("absent.TolerantTest");
        assertThat(log.text()).contains("Running nested.Holder$NewTest").doesNotContain("Running nested.OtherTest");
        assertThat(log.text()).as("a class that broke its JVM is tried again").contains("no order");
    }

    /** In a used checkout. Only Failsafe's class sees the last mistake. */
    private void failures(Checkout checkout) throws Exception {
        checkout.edit(CALC, "b + a", "b - a").edit("shop/src/main/resources/same.txt", "same", "other");
        assertThat(classesIn(onBranch(checkout, "test", "-pl", "shop").fails()))
                .containsExactlyInAnyOrder("shop.AddTest", "shop.SameResourceTest", PROGRAM);
        assertThat(checkout.path("shop/target/surefire-reports/TEST-shop.SignTest.xml"))
                .exists();

        checkout.edit(CALC, "b - a", "3");
        BuildLog log = onBranch(checkout, "verify", "-pl", "shop").fails();
        assertThat(classesIn(log)).containsExactlyInAnyOrder("shop.AddTest", PROGRAM, "shop.AddIT");
        assertThat(log.text()).containsPattern("Failed to execute goal .*failsafe-plugin:.*:verify");
        assertThat(summary(checkout)).contains("<completed>5<", "<failures>1<");
    }

    /** Each of these builds has sources whose classes are stored. */
    private void wholeRuns(List<String> all) throws Exception {
        Checkout checkout = sources(true);
        assertThat(classesIn(onMain(checkout, "test", "-pl", "shop").succeeds()))
                .hasSameElementsAs(all);
        assertThat(classesIn(onBranch(checkout, "test", "-pl", "shop")
                        .set("goals.maxAge", "1ms")
                        .succeeds()))
                .as("after the expiry")
                .hasSameElementsAs(all);

        onBranch(checkout, "test", "-pl", "shop")
                .set("goals.rerun", "tests")
                .variable("VETO", "yes")
                .fails();
        assertThat(classesIn(onBranch(checkout, "test", "-pl", "shop").succeeds()))
                .as("after a withdrawal")
                .hasSameElementsAs(all);
    }

    private Checkout sources(boolean areChanged) throws IOException {
        Checkout checkout = project().write(".mvn/gcs-cache.json", """
                {"rules": [{"plugin": "maven-surefire-plugin", "goals": "test", "ignoreVariables": "VETO"}]}
                """);
        for (String module : List.of("shop", "guards", "units")) {
            Cases.unfold(checkout, module + "/cases.txt", module, areChanged);
        }
        return checkout;
    }

    private Mvn onMain(Checkout checkout, String... arguments) {
        return cached(checkout, arguments).variable("CLOSED_PORT", closedPort).tolerating("\\sat (?!dev\\.gcscache)");
    }

    private Mvn onBranch(Checkout checkout, String... arguments) {
        return onMain(checkout, arguments).set("branch", "feature");
    }

    private static List<String> ids(Checkout checkout) {
        return Stream.of(checkout.path("shop/target/test-ids").toFile().listFiles())
                .flatMap(file -> contentOf(file).lines())
                .toList();
    }

    private static String summary(Checkout checkout) {
        return contentOf(checkout.path("shop/target/failsafe-reports/failsafe-summary.xml")
                        .toFile())
                .replaceAll("(?s).*(<completed>.*</skipped>).*", "$1");
    }
}
