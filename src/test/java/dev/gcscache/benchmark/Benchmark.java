package dev.gcscache.benchmark;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.text.Format;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Times real Maven processes and the tools that the plugin replaces, side by side, and prints Markdown tables. */
public final class Benchmark {
    private static final String EMPTY = "empty";
    private static final String SMALL_HEAP = "-Xmx192m";

    private final Bench bench;
    private final Plugin plugin;
    private final Peers peers;
    private final Inputs inputs;

    private Benchmark(Bench bench, Plugin plugin, Inputs inputs) {
        this.bench = bench;
        this.plugin = plugin;
        this.peers = new Peers(bench);
        this.inputs = inputs;
    }

    /** The settings are system properties; see the benchmark profile in the pom. */
    public static void main(String[] arguments) throws Exception {
        Path work = Files.createDirectories(path("work"));
        try (Bench bench = new Bench(work, Integer.getInteger("benchmark.runs"))) {
            Plugin plugin =
                    new Plugin(bench, path("maven"), path("pluginRepository"), System.getProperty("benchmark.version"));
            Benchmark benchmark = new Benchmark(bench, plugin, new Inputs(bench, work, path("mavenRepository")));
            System.out.println(Runtime.getRuntime().availableProcessors() + " cores, Java " + Runtime.version()
                    + ". Medians, in seconds.");
            for (String part : System.getProperty("benchmark.parts").split(",", -1)) {
                bench.shape(!part.endsWith("-unshaped"));
                benchmark.run(part.strip());
                bench.clear("");
                bench.deleteFolders();
            }
        }
    }

    private static Path path(String name) {
        return Path.of(System.getProperty("benchmark." + name)).toAbsolutePath();
    }

    private void run(String part) throws Exception {
        switch (part.replaceFirst("-unshaped|:.*", "")) {
            case "npm" -> againstPeers(part, inputs.nodeModules());
            case "repository" -> againstPeers(part, inputs.repository());
            case "overhead" -> overhead();
            case "modules" -> new CriticalPath(bench, plugin, inputs).modules();
            case "background" -> new CriticalPath(bench, plugin, inputs).background();
            case "builds" -> WholeBuilds.run(bench, plugin, inputs);
            case "extension" -> new RepositoryBenchmark(bench, plugin, inputs).run();
            case "none" -> uncompressed(inputs.smallFiles());
            case "scale" -> scale();
            case "agent" -> AgentOverhead.run(bench);
            case "agent-files" -> AgentOverhead.manyFiles(bench, warm());
            case "reactor" -> Reactors.run(bench, warm(), "30 modules", new GeneratedReactor(30), List.of(60), true);
            case "latency" ->
                Reactors.run(bench, warm(), "30 modules", new GeneratedReactor(30), List.of(20, 150), true);
            case "classes" -> ManyClasses.generated(bench, warm());
            case "suite" ->
                ManyClasses.real(
                        bench,
                        warm(),
                        Path.of(part.substring("suite:".length())).toAbsolutePath());
            case "shards" ->
                Shards.run(
                        bench,
                        warm(),
                        Path.of(part.substring("shards:".length())).toAbsolutePath());
            case "replay" -> Replay.run(bench, warm());
            case "watching" -> WatchOverhead.run(bench, warm());
            case "large-reactor" ->
                Reactors.run(bench, warm(), "300 modules", new GeneratedReactor(300), List.of(60), false);
            case "boot" -> Reactors.run(bench, warm(), "Spring Boot", Reactors.springBoot(bench), List.of(60), true);
            default -> throw new IllegalArgumentException("benchmark.parts has the unknown part " + part);
        }
    }

    /** The plugin in a repository of its own, which keeps what the first build downloads. */
    private Plugin warm() throws Exception {
        Path repository = Files.createDirectories(path("work").resolve("warm-repository"));
        bench.run(plugin.newRepository(), "cp -a . " + Bench.quote(repository));
        return plugin.in(repository);
    }

    private Map<String, Bench.Trial> trials() {
        return new LinkedHashMap<>(Map.of(EMPTY, plugin::empty));
    }

    private static double added(Map<String, Double> medians, String name) {
        return medians.get(name) - medians.get(EMPTY);
    }

    private void againstPeers(String part, Path tree) throws Exception {
        Map<String, Bench.Trial> trials = trials();
        trials.put("zstd store", () -> plugin.store(tree, "", "-Dgcs-cache.compression=zstd"));
        trials.put("zstd load", () -> plugin.load(""));
        trials.put("store", () -> plugin.store(tree, "", ""));
        trials.put("load", () -> plugin.load(""));
        trials.put("native store", () -> peers.nativeStore(tree));
        trials.put("native load", peers::nativeLoad);
        trials.put("cli store", () -> peers.cliStore(tree));
        trials.put("cli load", peers::cliLoad);
        trials.put("gcloud load", peers::gcloudLoad);
        Map<String, Double> medians = bench.medians(trials);
        Bench.header(
                part + ": " + Inputs.describe(tree), "ours", "native", "CLI", "gcloud", "ours / native", "ours / CLI");
        for (String step : List.of("load", "store")) {
            double ours = added(medians, step);
            Bench.row(
                    step,
                    ours,
                    medians.get("native " + step),
                    medians.get("cli " + step),
                    medians.get("gcloud " + step),
                    ours / medians.get("native " + step),
                    ours / medians.get("cli " + step));
        }
        for (String step : List.of("load", "store")) {
            double ours = added(medians, "zstd " + step);
            Bench.row(
                    step + ", zstd",
                    ours,
                    "",
                    "",
                    "",
                    ours / medians.get("native " + step),
                    ours / medians.get("cli " + step));
        }
        long size = bench.size("ours/content/unknown-branch/cache/tree.tar.gz");
        System.out.printf(
                Locale.ROOT,
                "%nEmpty run: %.2f. Archive: %s, %.2f of tar -czf.%n",
                medians.get(EMPTY),
                Format.bytes(size),
                (double) size / bench.size("cli/a.tar.gz"));
    }

    private void overhead() throws Exception {
        plugin.store(inputs.nodeModules(), "", "");
        Path restored = plugin.module(null);
        plugin.time(restored, "", "gcs-cache:load-fs", "hit, restored");
        Path key = Files.writeString(
                restored.resolve("key.json"),
                bench.server().accounts().serviceAccountKey("ci@bench.iam.gserviceaccount.com"));

        Map<String, Bench.Trial> trials = trials();
        trials.put("skip", () -> plugin.time(restored, "", "gcs-cache:load-fs -Dgcs-cache.skip", "Skipping"));
        trials.put(
                "miss",
                () -> plugin.time(
                        plugin.project(plugin.block(false, "load-fs", "")),
                        "",
                        "initialize -Dgcs-cache.app=other" + plugin.store(),
                        "miss, no entry"));
        String trust = "-Djavax.net.ssl.trustStore=" + bench.server().trustStore()
                + " -Djavax.net.ssl.trustStorePassword=changeit";
        String secure = " -Dgcs-cache.app=other -Dgcs-cache.keyConfigFile=" + Bench.quote(key)
                + " -Dgcs-cache.endpoint=" + bench.server().tlsEndpoint();
        for (boolean extension : List.of(false, true)) {
            trials.put(
                    "miss, with a key and TLS" + (extension ? " and the extension" : ""),
                    () -> plugin.time(
                            plugin.project(plugin.block(extension, "load-fs", "")),
                            trust,
                            "initialize" + plugin.store().replaceFirst(" -Dgcs-cache.endpoint=\\S+", "") + secure,
                            "miss, no entry"));
        }
        trials.put("up to date", () -> plugin.time(restored, "", "gcs-cache:load-fs", "hit, up to date"));
        Map<String, Double> medians = bench.medians(trials);
        Bench.header("overhead", "added", String.format(Locale.ROOT, "of an empty run (%.2f)", medians.get(EMPTY)));
        trials.keySet().stream()
                .skip(1)
                .forEach(name -> Bench.row(name, added(medians, name), added(medians, name) / medians.get(EMPTY)));
    }

    private void uncompressed(Path tree) throws Exception {
        String none = "-Dgcs-cache.compression=none";
        Map<String, Bench.Trial> trials = trials();
        trials.put("store", () -> plugin.store(tree, "", none));
        trials.put("load", () -> plugin.load(""));
        trials.put("rsync store", () -> peers.rsyncStore(tree));
        trials.put("rsync load", peers::rsyncLoad);
        Map<String, Double> medians = bench.medians(trials);
        Bench.header("none: " + Inputs.describe(tree), "ours", "gsutil -m rsync", "times as fast");
        for (String step : List.of("load", "store")) {
            Bench.row(
                    step,
                    added(medians, step),
                    medians.get("rsync " + step),
                    medians.get("rsync " + step) / added(medians, step));
        }
        Path changed = plugin.module(null);
        plugin.time(changed, "", "gcs-cache:load-fs", "hit, restored");
        Files.writeString(Inputs.files(changed.resolve("tree")).get(0), "changed");
        bench.server().logRequests(true);
        double again = plugin.time(changed, "", "gcs-cache:store-fs " + none, ": stored ") - medians.get(EMPTY);
        bench.server().logRequests(false);
        System.out.printf(
                Locale.ROOT,
                "%nA store after one file changed: %.2f, %d uploads.%n",
                again,
                bench.server().requests(RequestRecord.Kind.UPLOAD).size());
    }

    private void scale() throws Exception {
        Bench.header("with " + SMALL_HEAP, "store", "load");
        for (Path tree : List.of(inputs.nodeModules(), inputs.tenTimes(), inputs.noise(256), inputs.noise(1024))) {
            Map<String, Bench.Trial> trials = trials();
            trials.put("store", () -> plugin.store(tree, SMALL_HEAP, ""));
            trials.put("load", () -> plugin.load(SMALL_HEAP));
            Map<String, Double> medians = bench.medians(trials);
            Bench.row(Inputs.describe(tree), added(medians, "store"), added(medians, "load"));
        }
    }
}
