package dev.gcscache.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gcscache.admin.MavenFiles;
import dev.gcscache.it.Checkout;
import dev.gcscache.testing.Mirror;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Builds the last commits of a git folder as CI would: each in a fresh checkout with an empty home, first as a pull request and then on
 * main, with no cache, with Apache's extension and with ours. The commit before the first one fills both caches.
 */
final class Replay {

    private static final Duration DELAY = Duration.ofMillis(60);
    private static final String APACHE =
            "<extension><groupId>org.apache.maven.extensions</groupId><artifactId>maven-build-cache-extension</artifactId><version>1.3.0</version></extension>";

    private final Bench bench;
    private final Plugin plugin;
    private final Mirror mirror;
    private final Path uploads;
    private final Path project = Path.of(System.getProperty("benchmark.replay")).toAbsolutePath();
    private final Path logs = Path.of(
                    System.getProperty("benchmark.work"),
                    "logs",
                    project.getFileName().toString())
            .toAbsolutePath();
    private final boolean withPeer = System.getProperty("benchmark.alone", "").isEmpty();
    private final Map<String, Double> sums = new LinkedHashMap<>();
    private final Set<String> voided = new TreeSet<>();
    private final Map<String, Map<String, Long>> unsaved = new TreeMap<>();

    private Replay(Bench bench, Plugin plugin, Mirror mirror, Path uploads) {
        this.bench = bench;
        this.plugin = plugin;
        this.mirror = mirror;
        this.uploads = uploads;
    }

    static void run(Bench bench, Plugin plugin) throws Exception {
        Path uploads = bench.freshFolder();
        try (Mirror mirror = new Mirror(List.of(uploads))) {
            bench.server().shape(DELAY, 50_000_000);
            mirror.delay(DELAY);
            new Replay(bench, plugin, mirror, uploads).table();
        }
    }

    private void table() throws Exception {
        List<String> commits = bench.run(
                        project,
                        "git log --first-parent --reverse --format=%h -n "
                                + (Integer.getInteger("benchmark.commits", 20) + 1))
                .lines()
                .toList();
        Bench.header(
                project.getFileName(),
                "no cache",
                "Apache's, pull request",
                "Apache's, main",
                "ours, pull request",
                "ours, main",
                "differences");
        boolean isFilled = false;
        for (String commit : commits) {
            isFilled |= replay(commit, !isFilled);
            bench.run(uploads.getParent(), "rm -rf checkouts");
        }
        List<Object> total = new ArrayList<>(List.of("sum"));
        sums.forEach((column, seconds) -> total.add(voided.contains(column) ? "void" : seconds));
        Bench.row(total.toArray());
        unsaved.forEach((by, millis) -> {
            Bench.header("our time in pull requests, " + by, "seconds");
            millis.entrySet().stream()
                    .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                    .limit(12)
                    .forEach(sum -> Bench.row(sum.getKey(), sum.getValue() / 1000.0));
        });
    }

    /** False if the commit does not build even without a cache. */
    private boolean replay(String commit, boolean fills) throws Exception {
        Map<String, Built> builds = new LinkedHashMap<>();
        Built plain = build(checkout(commit, ""), "", commit + "-plain");
        builds.put("no cache", plain);
        if (!plain.passed()) {
            Bench.row(commit, "failed");
            return false;
        }
        // Apache's extension has no branches, so a pull request only reads.
        builds.put("Apache's, pull request", fills || !withPeer ? null : apache(commit, false));
        builds.put("Apache's, main", withPeer ? apache(commit, true) : null);
        builds.put("ours, pull request", fills ? null : ours(commit, "pr/" + commit));
        builds.put("ours, main", ours(commit, "main"));
        List<Object> cells = new ArrayList<>(List.of(fills ? commit + ", nothing cached" : commit));
        List<String> differences = new ArrayList<>();
        builds.forEach((column, built) -> {
            cells.add(built == null ? "" : built.passed() ? (Object) built.seconds() : "failed");
            if (built != null) {
                built.differenceFrom(plain).ifPresent(difference -> differences.add(column + ": " + difference));
            }
            if (built != null && !fills) {
                sums.merge(column, built.seconds(), Double::sum);
                if (!built.passed()) {
                    voided.add(column);
                }
            }
        });
        cells.add(String.join("; ", differences));
        Bench.row(cells.toArray());
        return true;
    }

    private Built apache(String commit, boolean saves) throws Exception {
        return build(
                checkout(commit, APACHE),
                "-Dmaven.build.cache.location=" + Bench.quote(bench.freshFolder())
                        + " -Dmaven.build.cache.remote.enabled -Dmaven.build.cache.remote.save.enabled=" + saves
                        + " -Dmaven.build.cache.remote.url=" + mirror.url() + "apache",
                commit + (saves ? "-apache-main" : "-apache-pr"));
    }

    private Built ours(String commit, String branch) throws Exception {
        Path top = checkout(commit, "<extension>" + plugin.coordinates() + "</extension>");
        String name = commit + "-ours-" + branch.replaceFirst("/.*", "");
        Built built = build(
                top,
                "-Dgcs-cache.goals=on -Dgcs-cache.repository.skip -Dgcs-cache.fallbackBranches=main -Dgcs-cache.branch="
                        + branch + plugin.store(),
                name);
        Path report = top.resolve("target/gcs-cache/report.json");
        if (Files.exists(report)) {
            Files.copy(report, logs.resolve(name + ".json"), StandardCopyOption.REPLACE_EXISTING);
        }
        if (branch.startsWith("pr/") && Files.exists(report)) {
            JsonNode json = new ObjectMapper().readTree(report.toFile());
            Map.of("by goal", "unsavedByGoal", "by reason", "unsavedByReason")
                    .forEach((by, field) -> json.path(field)
                            .forEach(sum -> unsaved.computeIfAbsent(by, key -> new HashMap<>())
                                    .merge(
                                            sum.path("name").asText(),
                                            sum.path("millis").asLong(),
                                            Long::sum)));
        }
        return built;
    }

    /** The extension takes the place of the project's own, which may be another cache. A snapshot may lack large files. */
    private Path checkout(String commit, String extension) throws Exception {
        Path top = Files.createTempDirectory(Files.createDirectories(uploads.resolveSibling("checkouts")), "");
        bench.run(
                top,
                "git clone -q --shared --no-checkout " + Bench.quote(project) + " .; git reset -q " + commit
                        + "; git checkout-index -qa || true; " + System.getProperty("benchmark.prepare", ""));
        new Checkout(top).write(".mvn/extensions.xml", "<extensions>" + extension + "</extensions>");
        return top;
    }

    private Built build(Path top, String flags, String name) throws Exception {
        bench.run(top, "sync");
        long start = System.nanoTime();
        String status = bench.run(
                top,
                "CI=true NO_GCE_CHECK=true MAVEN_OPTS=" + Bench.quote(String.join(" ", MavenFiles.JVM_FLAGS)) + " "
                        + Bench.quote(plugin.mavenHome().resolve("bin/mvn"))
                        + " -B -ntp -Dmaven.repo.local=" + Bench.quote(plugin.repository()) + " " + flags + " "
                        + System.getProperty("benchmark.arguments", "verify")
                        + " > " + Bench.quote(Files.createDirectories(logs).resolve(name + ".log"))
                        + " 2>&1 && echo passed || true");
        return Built.in(top, (System.nanoTime() - start) / 1e9, status.contains("passed"));
    }
}
