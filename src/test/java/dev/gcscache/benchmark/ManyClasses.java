package dev.gcscache.benchmark;

import dev.gcscache.it.Checkout;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Times Surefire in one compiled module of many test classes, each of which tests a class of its own. */
final class ManyClasses {
    private static final String PLAIN = "no cache";
    private static final String COLD = "nothing cached";
    private static final String HIT = "nothing changed";
    private static final String ONE = "one method changed";

    private final Bench bench;
    private final Plugin plugin;
    private final int classes;
    private final Path top;
    private final Map<String, String> logs = new HashMap<>();
    private final Map<String, Integer> requests = new HashMap<>();

    private ManyClasses(Bench bench, Plugin plugin, int classes) throws Exception {
        this.bench = bench;
        this.plugin = plugin;
        this.classes = classes;
        this.top = bench.freshFolder();
    }

    static void run(Bench bench, Plugin plugin) throws Exception {
        Bench.header("classes", "case", "the build", "its processor time", "until the fork", "requests");
        for (int classes : List.of(20, 2000)) {
            new ManyClasses(bench, plugin, classes).measure();
        }
    }

    private void measure() throws Exception {
        compile();
        Map<String, Bench.Trial> trials = new LinkedHashMap<>();
        add(trials, PLAIN, 1, "-Dgcs-cache.skip", "BUILD SUCCESS");
        add(trials, COLD, 1, "-Dgcs-cache.branch=main", "miss, no earlier result");
        add(trials, HIT, 1, "-Dgcs-cache.branch=main", "1 hit");
        add(trials, ONE, 2, "-Dgcs-cache.branch=topic", "ran 1 of " + classes);
        Map<String, Double> times = bench.medians(trials);
        for (String name : List.of(PLAIN, COLD, HIT, ONE)) {
            Bench.row(
                    classes,
                    name,
                    times.get(name),
                    times.get(name + " processor"),
                    name.equals(HIT) ? null : times.get(name + " fork"),
                    requests.get(name));
        }
    }

    private void add(Map<String, Bench.Trial> trials, String name, int version, String flag, String expected) {
        trials.put(name, () -> build(name, version, flag, expected));
        trials.put(
                name + " processor",
                () -> Double.parseDouble(find(name, "user (\\S+)")) + Double.parseDouble(find(name, "sys (\\S+)")));
        trials.put(name + " fork", () -> name.equals(HIT) ? 0 : at(name, "Using auto") - at(name, "--- surefire"));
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

    private double build(String name, int version, String flag, String expected) throws Exception {
        if (name.equals(COLD)) {
            bench.clear("");
        }
        bench.run(top, "rm -rf target/{surefire-reports,gcs-cache}; cp " + version + "/p0/C0.class target/classes/p0");
        bench.server().logRequests(true);
        bench.server().clearRequests();
        double seconds = bench.time(
                top,
                "{ time -p CI=true "
                        + mvn(flag + " -Dorg.slf4j.simpleLogger.showDateTime=true -Dgcs-cache.repository.skip"
                                + " -Dgcs-cache.fallbackBranches=main -Dgcs-cache.home="
                                + Bench.quote(bench.freshFolder()) + " surefire:test")
                        + "; } 2>&1 | tee log",
                expected);
        requests.put(name, bench.server().requests().size());
        logs.put(name, bench.run(top, "cat log"));
        return seconds;
    }

    private String mvn(String arguments) {
        return "NO_GCE_CHECK=true " + Bench.quote(plugin.mavenHome().resolve("bin/mvn"))
                + " -B -ntp -Dmaven.repo.local=" + Bench.quote(plugin.repository()) + " " + arguments;
    }

    private void compile() throws Exception {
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
                "cp " + Bench.quote(pom) + " .; " + mvn("test-compile") + "; mkdir 1; cp -r target/classes/p0 1; "
                        + Bench.quote(Path.of(System.getProperty("java.home"), "bin", "javac"))
                        + " -g --release 17 -d 2 2/C0.java");
        plugin.addCoreExtension(top, "-Dgcs-cache.goals=on");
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
