package dev.gcscache.benchmark;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.it.Checkout;
import dev.gcscache.testing.Mirror;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Fresh checkouts with the cache of goals, beside no cache and Apache's extension. The Maven repository is warm. */
record Reactors(
        Bench bench, Plugin plugin, Project project, Mirror mirror, Path uploads, Map<Change, String> requests) {
    private static final String APACHE =
            "<extensions><extension><groupId>org.apache.maven.extensions</groupId><artifactId>maven-build-cache-extension</artifactId><version>1.3.0</version></extension></extensions>";
    private static final String FLOOR = "-Dmaven.main.skip -Dmaven.test.skip -Dcodegen.skip";

    /** A method of a class that no test loads, in the module on which all depend; or one that a test runs, in a leaf. */
    enum Change {
        NOTHING,
        ROOT,
        LEAF
    }

    interface Project {
        void writeTo(Path top, Change change) throws Exception;
    }

    /** Without {@code rivals}, the builds with no cache and with Apache's extension are left out, and the cache is filled once. */
    static void run(Bench bench, Plugin plugin, String name, Project project, List<Integer> delays, boolean rivals)
            throws Exception {
        Path uploads = bench.freshFolder();
        try (Mirror mirror = new Mirror(List.of(uploads))) {
            new Reactors(bench, plugin, project, mirror, uploads, new EnumMap<>(Change.class))
                    .table(name, delays, rivals);
        }
    }

    /** The application in the test resources. It has one module, so its only change is to a class that its tests load. */
    static Project springBoot(Bench bench) {
        return (top, change) -> {
            bench.run(
                    top,
                    "cp -r "
                            + Bench.quote(Path.of(Reactors.class
                                    .getResource("/benchmark/boot")
                                    .toURI())) + "/. .");
            if (change != Change.NOTHING) {
                new Checkout(top).edit("src/main/java/demo/Shop.java", "\"unnamed\"", "\"" + change + "\"");
            }
        };
    }

    private void table(String name, List<Integer> delays, boolean rivals) throws Exception {
        delay(60);
        // This fills the Maven repository.
        Path first = checkout(Change.NOTHING);
        new Checkout(first).write(".mvn/extensions.xml", APACHE);
        bench.run(
                first,
                mvn("-Dmaven.build.cache.enabled=false -pl " + (project instanceof GeneratedReactor ? "m0" : ".")));
        Bench.Trial fill = () -> {
            bench.clear("");
            return ours(Change.NOTHING, "main", "Goals: 0 hit");
        };
        Map<String, Bench.Trial> cold = new LinkedHashMap<>();
        cold.put("none", () -> bench.time(checkout(Change.NOTHING), mvn(""), "BUILD SUCCESS"));
        cold.put("ours", fill);
        cold.put("apache", () -> {
            bench.run(uploads, "rm -rf apache");
            return apache(Change.NOTHING);
        });
        Map<String, Double> times = rivals ? bench.medians(cold) : Map.of("ours", fill.seconds());
        Double none = times.get("none");
        Bench.header(
                name, "ms", "no cache", "floor", "Apache's", "ours", "of no cache", "of the floor", "requests, writes");
        row("nothing cached", 60, none, null, times.get("apache"), times.get("ours"), Change.NOTHING);
        bench.run(uploads, "mkdir -p apache; cp -a apache main");
        for (int delay : delays) {
            delay(delay);
            warmRows(delay, none, rivals);
        }
    }

    private void warmRows(int delay, Double none, boolean rivals) throws Exception {
        List<Change> changes =
                project instanceof GeneratedReactor ? List.of(Change.values()) : List.of(Change.NOTHING, Change.LEAF);
        Map<String, Bench.Trial> trials = new LinkedHashMap<>();
        trials.put("floor", () -> bench.time(checkout(Change.NOTHING), mvn(FLOOR), "BUILD SUCCESS"));
        for (Change change : changes) {
            trials.put(
                    "ours " + change,
                    () -> change == Change.NOTHING
                            ? ours(change, "main", " 0 missed")
                            : ours(change, "pr/" + bench.freshFolder().getFileName(), "in the bucket"));
            if (rivals && change != Change.ROOT) {
                trials.put("apache " + change, () -> apache(change));
            }
        }
        Map<String, Double> times = bench.medians(trials);
        for (Change change : changes) {
            // After a change to the root, Apache's extension builds everything, so that runs once.
            Double apache =
                    rivals && change == Change.ROOT ? Double.valueOf(apache(change)) : times.get("apache " + change);
            row(
                    change.toString().toLowerCase(Locale.ROOT) + " changed",
                    delay,
                    none,
                    times.get("floor"),
                    apache,
                    times.get("ours " + change),
                    change);
        }
    }

    private void row(String what, int delay, Double none, Double floor, Double apache, double ours, Change change) {
        Bench.row(
                what,
                delay,
                none,
                floor,
                apache,
                ours,
                none == null ? null : ours / none,
                floor == null ? null : ours / floor,
                requests.get(change));
    }

    private void delay(int millis) {
        bench.server().shape(Duration.ofMillis(millis), 50_000_000);
        mirror.delay(Duration.ofMillis(millis));
    }

    private double ours(Change change, String branch, String expected) throws Exception {
        Path top = checkout(change);
        plugin.addCoreExtension(top, "-Dgcs-cache.goals=on");
        bench.server().logRequests(true);
        bench.server().clearRequests();
        double seconds = bench.time(
                top,
                "CI=true "
                        + mvn("-Dgcs-cache.repository.skip -Dgcs-cache.fallbackBranches=main -Dgcs-cache.branch="
                                + branch + " -Dgcs-cache.home=" + Bench.quote(bench.freshFolder())),
                expected);
        requests.put(
                change,
                bench.server().requests().size() + ", "
                        + bench.server().requests(RequestRecord.Kind.UPLOAD).size());
        return seconds;
    }

    /** It finds what the first build has stored, and nothing of later ones. */
    private double apache(Change change) throws Exception {
        boolean filled = Files.exists(uploads.resolve("main"));
        if (filled) {
            bench.run(uploads, "rm -r apache; cp -a main apache");
        }
        String expected = filled && change == Change.NOTHING ? "Found cached build" : "Saved to remote cache";
        Path top = checkout(change);
        new Checkout(top).write(".mvn/extensions.xml", APACHE);
        return bench.time(
                top,
                mvn("-Dmaven.build.cache.location=" + Bench.quote(bench.freshFolder())
                        + " -Dmaven.build.cache.remote.enabled -Dmaven.build.cache.remote.save.enabled -Dmaven.build.cache.remote.url="
                        + mirror.url() + "apache"),
                expected);
    }

    private Path checkout(Change change) throws Exception {
        Path top = bench.freshFolder();
        // As a real checkout has, and so that no repository above it is taken for its own.
        Files.createDirectory(top.resolve(".git"));
        project.writeTo(top, change);
        return top;
    }

    private String mvn(String flags) {
        return "NO_GCE_CHECK=true MAVEN_OPTS=-Xmx512m "
                + Bench.quote(plugin.mavenHome().resolve("bin/mvn")) + " -B -ntp -Dmaven.repo.local="
                + Bench.quote(plugin.repository()) + " " + flags + " verify";
    }
}
