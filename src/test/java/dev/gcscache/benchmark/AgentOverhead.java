package dev.gcscache.benchmark;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.observe.AgentJar;
import dev.gcscache.goals.observe.Observation;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs a part of this project's own suite, which reads and writes many files, with the agent and without it. */
public final class AgentOverhead {
    private AgentOverhead() {}

    static void run(Bench bench) throws Exception {
        String classPath = System.getProperty("java.class.path");
        List<Path> watched = Stream.of(classPath.split(File.pathSeparator))
                .map(Path::of)
                .filter(Files::isDirectory)
                .toList();
        Path agent = AgentJar.in(bench.freshFolder());
        Map<String, Bench.Trial> trials = new LinkedHashMap<>();
        trials.put("plain", () -> time(bench, "", classPath));
        trials.put("agent", () -> {
            Path events = bench.freshFolder();
            double seconds = time(bench, Bench.quote(Observation.prepare(agent, events, watched)), classPath);
            if (Observation.read(events).texts(Event.PROPERTY).isEmpty()) {
                throw new IllegalStateException("The agent has observed nothing.");
            }
            return seconds;
        });
        Map<String, Double> times = bench.medians(trials);
        Bench.header("without the agent", "with it", "ratio");
        Bench.row(times.get("plain"), times.get("agent"), times.get("agent") / times.get("plain"));
    }

    /** Whole builds of a project whose one test does nothing but use files, with an empty cache and with none. */
    static void manyFiles(Bench bench, Plugin plugin) throws Exception {
        Bench.header("test", "without the cache", "with it", "ratio");
        for (String test : List.of("absent", "scattered", "written", "temporary")) {
            Map<String, Bench.Trial> trials = new LinkedHashMap<>();
            trials.put("plain", () -> build(bench, plugin, test, false));
            trials.put("cached", () -> build(bench, plugin, test, true));
            Map<String, Double> times = bench.medians(trials);
            Bench.row(test, times.get("plain"), times.get("cached"), times.get("cached") / times.get("plain"));
            bench.deleteFolders();
        }
    }

    private static double build(Bench bench, Plugin plugin, String test, boolean cached) throws Exception {
        Path top = bench.freshFolder();
        Path project =
                Path.of(AgentOverhead.class.getResource("/benchmark/files").toURI());
        bench.run(top, "mkdir .git; cp -r " + Bench.quote(project) + "/. .");
        if (cached) {
            bench.clear("");
            plugin.addCoreExtension(top, "-Dgcs-cache.goals=on");
        }
        return bench.time(
                top,
                "NO_GCE_CHECK=true " + Bench.quote(plugin.mavenHome().resolve("bin/mvn"))
                        + " -B -ntp -Dmaven.repo.local="
                        + Bench.quote(plugin.repository()) + " -Dgcs-cache.repository.skip -Dgcs-cache.home="
                        + Bench.quote(bench.freshFolder()) + " -Dtest=FilesTest#" + test + " test",
                cached ? "Goals: 0 hit" : "BUILD SUCCESS");
    }

    private static double time(Bench bench, String option, String classPath) throws Exception {
        return bench.time(
                Path.of("").toAbsolutePath(),
                "NO_GCE_CHECK=true " + Bench.quote(Path.of(System.getProperty("java.home"), "bin", "java")) + " "
                        + option + " -cp " + Bench.quote(classPath) + " " + AgentOverhead.class.getName(),
                "passed, 0 failed");
    }

    /** The suite, without the tests whose time is that of other programs. */
    public static void main(String[] arguments) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectPackage("dev.gcscache.declared"))
                                .filters(ClassNameFilter.excludeClassNamePatterns(".*(Interop|PackageManagers)Test"))
                                .build(),
                        listener);
        System.out.println(listener.getSummary().getTestsSucceededCount() + " passed, "
                + listener.getSummary().getTotalFailureCount() + " failed");
    }
}
