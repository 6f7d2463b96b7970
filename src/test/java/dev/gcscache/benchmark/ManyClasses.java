package dev.gcscache.benchmark;

import dev.gcscache.it.Checkout;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Times Surefire in a compiled module: one whose many test classes each test a class of their own, or a real one. */
final class ManyClasses {
    private static final String COLD = "nothing cached";
    private static final String HIT = "nothing changed";

    private final Bench bench;
    private final Plugin plugin;
    private final Path top;
    private final Map<String, Bench.Trial> trials = new LinkedHashMap<>();
    private final Map<String, String> logs = new LinkedHashMap<>();
    private final Map<String, Integer> requests = new HashMap<>();

    private ManyClasses(Bench bench, Plugin plugin) throws Exception {
        this.bench = bench;
        this.plugin = plugin;
        this.top = bench.freshFolder();
    }

    static void generated(Bench bench, Plugin plugin) throws Exception {
        for (int classes : List.of(20, 2000)) {
            ManyClasses module = new ManyClasses(bench, plugin);
            module.generate(classes);
            module.addCases("cp 1/p0/C0.class target/classes/p0");
            module.add(
                    "one method changed", "cp 2/p0/C0.class target/classes/p0", "branch=topic", "ran 1 of " + classes);
            module.measure(classes + " classes");
        }
    }

    static void real(Bench bench, Plugin plugin, Path project) throws Exception {
        ManyClasses module = new ManyClasses(bench, plugin);
        bench.run(
                module.top, "cp -a " + Bench.quote(project) + "/. .; mkdir -p .git; " + plugin.command("test-compile"));
        module.addCases("true");
        module.measure(project.getFileName().toString());
    }

    private void addCases(String edit) {
        add("no cache", edit, "skip", "BUILD SUCCESS");
        add(COLD, edit, "branch=main", "miss, no earlier result");
        add(HIT, edit, "branch=main", "1 hit");
    }

    private void add(String name, String edit, String setting, String expected) {
        trials.put(name, () -> build(name, edit, setting, expected));
        trials.put(
                name + " processor",
                () -> Double.parseDouble(find(name, "\nuser (\\S+)")) + Double.parseDouble(find(name, "\nsys (\\S+)")));
        if (!name.equals(HIT)) {
            trials.put(name + " before", () -> at(name, " T E S T S") - at(name, "--- surefire"));
            trials.put(name + " fork", () -> at(name, "Results:") - at(name, " T E S T S"));
        }
    }

    private void measure(String title) throws Exception {
        plugin.addCoreExtension(top, "-Dgcs-cache.goals=on");
        Map<String, Double> times = bench.medians(trials);
        Bench.header(title, "the build", "its processor time", "the goal before the fork", "the fork", "requests");
        logs.keySet()
                .forEach(name -> Bench.row(
                        name,
                        times.get(name),
                        times.get(name + " processor"),
                        times.get(name + " before"),
                        times.get(name + " fork"),
                        requests.get(name)));
    }

    private double at(String name, String line) {
        return Long.parseLong(find(name, "(\\d+) .INFO. " + line)) / 1e3;
    }

    private String find(String name, String pattern) {
        MatchResult match = Pattern.compile(pattern)
                .matcher(logs.get(name))
                .results()
                .findFirst()
                .orElseThrow();
        return match.group(1);
    }

    private double build(String name, String edit, String setting, String expected) throws Exception {
        if (name.equals(COLD)) {
            bench.clear("");
        }
        bench.run(top, "rm -rf target/{surefire-reports,gcs-cache}; " + edit);
        bench.server().logRequests(true);
        bench.server().clearRequests();
        double seconds = bench.time(
                top,
                "{ time -p CI=true "
                        + plugin.command("-Dgcs-cache." + setting
                                + " -Dorg.slf4j.simpleLogger.showDateTime=true -Dgcs-cache.repository.skip"
                                + " -Dgcs-cache.fallbackBranches=main -Dgcs-cache.home="
                                + Bench.quote(bench.freshFolder()) + " surefire:test")
                        + "; } 2>&1 | tee log",
                expected);
        requests.put(name, bench.server().requests().size());
        logs.put(name, bench.run(top, "cat log"));
        return seconds;
    }

    private void generate(int classes) throws Exception {
        Path pom = Path.of(getClass().getResource("/benchmark/files/pom.xml").toURI());
        Checkout project = new Checkout(top).write(".git/HEAD", "");
        for (int type = 0; type < classes; type++) {
            project.write("src/main/java/p%d/C%d.java".formatted(type / 50, type), code(type, 1))
                    .write("src/test/java/p%d/C%dTest.java".formatted(type / 50, type), """
                    package p%d;
                    class C%dTest {
                        @org.junit.jupiter.api.Test
                        void isPositive() { org.junit.jupiter.api.Assertions.assertTrue(new C%2$d().value() > 0); }
                    }
                    """.formatted(type / 50, type));
        }
        project.write("2/C0.java", code(0, 2));
        bench.run(
                top,
                "cp " + Bench.quote(pom) + " .; " + plugin.command("test-compile")
                        + "; mkdir 1; cp -r target/classes/p0 1; "
                        + Bench.quote(Path.of(System.getProperty("java.home"), "bin", "javac"))
                        + " -g --release 17 -d 2 2/C0.java");
    }

    private static String code(int type, int version) {
        return """
        package p%d;
        import java.util.*;
        public class C%d {
            private static final List<String> WORDS = List.of("a", "bb", "ccc");
            public int value() { return %d + longest().length(); }
            public String longest() { return Collections.max(WORDS); }
            public String unused() { return WORDS.toString(); }
        }
        """.formatted(type / 50, type, version);
    }
}
