package dev.gcscache.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Runs the shards of a real module's tests one after another. A whole run on main records the times, and then a new option of the
 * tests' JVM makes every class run again. The figures are Surefire's goal alone, without the start of Maven.
 */
final class Shards {
    private final Bench bench;
    private final Plugin plugin;
    private final Path top;

    private Shards(Bench bench, Plugin plugin) throws Exception {
        this.bench = bench;
        this.plugin = plugin;
        this.top = bench.freshFolder();
    }

    /** What Surefire's goal took in one job, how many classes it ran, and how many requests the job sent. */
    private record Job(double seconds, long classes, int requests) {}

    static void run(Bench bench, Plugin plugin, Path project) throws Exception {
        new Shards(bench, plugin).table(project);
    }

    private void table(Path project) throws Exception {
        bench.server().shape(Duration.ofMillis(60), 50_000_000);
        bench.run(top, "cp -a " + Bench.quote(project) + "/. .; mkdir -p .git; " + plugin.command("test-compile"));
        plugin.addCoreExtension(top, "-Dgcs-cache.goals=on");
        Job whole = job("main", "");
        Bench.header(
                project.getFileName() + ": " + whole.classes + " classes",
                "ideal share",
                "longest shard",
                "of the ideal",
                "shortest",
                "last job",
                "its classes",
                "requests of all jobs");
        Bench.row("no shards", whole.seconds, "", "", "", "", "", whole.requests);
        for (int total : List.of(4, 8)) {
            List<Job> shards = new ArrayList<>();
            for (int number = 1; number <= total; number++) {
                shards.add(job("pr/" + total, "-Dgcs-cache.shard=" + number + "/" + total));
            }
            Job last = job("pr/" + total, "");
            DoubleSummaryStatistics times =
                    shards.stream().mapToDouble(Job::seconds).summaryStatistics();
            Bench.row(
                    total + " shards",
                    whole.seconds / total,
                    times.getMax(),
                    times.getMax() * total / whole.seconds,
                    times.getMin(),
                    last.seconds,
                    last.classes,
                    last.requests + shards.stream().mapToInt(Job::requests).sum());
        }
    }

    private Job job(String branch, String flags) throws Exception {
        bench.server().logRequests(true);
        bench.server().clearRequests();
        String log = bench.run(
                top,
                "rm -rf target/{surefire-reports,gcs-cache}; CI=true JAVA_TOOL_OPTIONS=-Dbranch=" + branch + " "
                        + plugin.command(flags + " -Dgcs-cache.branch=" + branch
                                + " -Dgcs-cache.repository.skip -Dgcs-cache.fallbackBranches=main -Dgcs-cache.home="
                                + Bench.quote(bench.freshFolder()) + " surefire:test"));
        Files.writeString(
                Path.of(System.getProperty("benchmark.work"), "shards.log"),
                log,
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
        JsonNode report = new ObjectMapper()
                .readTree(top.resolve("target/gcs-cache/report.json").toFile());
        return new Job(
                report.at("/goals/0/millis").asLong() / 1e3,
                log.lines().filter(line -> line.matches(".*Running [\\w.]+")).count(),
                bench.server().requests().size());
    }
}
