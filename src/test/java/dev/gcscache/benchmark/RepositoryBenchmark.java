package dev.gcscache.benchmark;

import dev.gcscache.repository.LocalRepository;
import dev.gcscache.repository.RemoteFile;
import dev.gcscache.repository.RepositoryCache;
import dev.gcscache.repository.UsedFile;
import dev.gcscache.session.Build;
import dev.gcscache.settings.RepositorySettings;
import dev.gcscache.testing.Mirror;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The core extension, set up in .mvn as a user would. */
record RepositoryBenchmark(Bench bench, Plugin plugin, Inputs inputs) {
    private static final String SMALL_HEAP = "-Xmx64m";

    void run() throws Exception {
        Path tree = inputs.repository();
        int files = seed(tree, "main");
        Path warm = plugin.newRepository();
        time(warm, "", "", "restored");
        Peers peers = new Peers(bench);
        Map<String, Bench.Trial> trials = new LinkedHashMap<>();
        trials.put("empty", plugin::empty);
        trials.put("cold", () -> time(plugin.newRepository(), "", "", "restored"));
        trials.put("warm", () -> time(warm, "", "", "nothing is missing"));
        trials.put("skip", () -> time(warm, "", "-Dgcs-cache.skip", "skip is set"));
        trials.put("download", () -> withNewDependency(warm, true, "not stored"));
        trials.put("download and store", () -> withNewDependency(warm, false, "stored 2 files"));
        trials.put("native store", () -> peers.nativeStore(tree));
        trials.put("native load", peers::nativeLoad);
        Map<String, Double> medians = bench.medians(trials);

        double empty = medians.get("empty");
        Bench.header("extension: " + files + " poms and jars of " + Inputs.describe(tree), "added", "against", "ratio");
        row("a cold restore, against native", medians.get("cold") - empty, medians.get("native load"));
        row(
                "a store after one new dependency, against native",
                medians.get("download and store") - medians.get("download"),
                medians.get("native store"));
        row("a machine that has everything, against an empty run", medians.get("warm") - empty, empty);
        row("with skip, against an empty run", medians.get("skip") - empty, empty);

        Path many = inputs.manyArtifacts(10 * files);
        seed(many, "many");
        Bench.header("a cold restore with " + SMALL_HEAP, "added");
        Bench.row(files + " files", time(plugin.newRepository(), SMALL_HEAP, "", "restored") - empty);
        Bench.row(
                Inputs.describe(many),
                time(plugin.newRepository(), SMALL_HEAP, "-Dgcs-cache.app=many", "restored") - empty);
    }

    private static void row(String name, double added, double against) {
        Bench.row(name, added, against, added / against);
    }

    /** No build uses all of a repository, so this stores it without Maven. Returns the number of files. */
    private int seed(Path tree, String app) throws IOException {
        List<UsedFile> files = Inputs.files(tree).stream()
                .filter(file -> !file.toString().matches(".*\\.(sha1|md5|repositories|lastUpdated|xml|properties)"))
                .map(file -> new UsedFile(new RemoteFile(tree.relativize(file).toString(), "central"), file, true))
                .toList();
        Build build = new Workspace(bench.freshFolder()).build();
        Map<String, String> settings = Map.of(
                "gcs-cache.bucketUrl",
                "gs://" + Bench.BUCKET,
                "gcs-cache.endpoint",
                bench.server().endpoint(),
                "gcs-cache.app",
                app,
                "gcs-cache.branch",
                "main",
                "gcs-cache.readOnly",
                "false",
                "gcs-cache.failOnError",
                "true");
        RepositoryCache cache = new RepositoryCache(
                RepositorySettings.read(settings, build).orElseThrow(),
                new LocalRepository() {
                    @Override
                    public Path locate(RemoteFile file) {
                        return tree.resolve(file.path());
                    }

                    @Override
                    public Set<String> aliasesOf(String origin) {
                        return Set.of();
                    }
                },
                build);
        cache.restore();
        cache.store(files, true);
        return files.size();
    }

    /** A build extension is resolved without any plugin. Its jar has a megabyte. */
    private double withNewDependency(Path repository, boolean readOnly, String expected) throws Exception {
        Path remote = bench.freshFolder();
        String coordinates = "<groupId>bench</groupId><artifactId>new</artifactId><version>%s</version>"
                .formatted(remote.getFileName());
        bench.run(remote, """
                mkdir -p bench/new/%1$s; cd bench/new/%1$s
                echo '<project><modelVersion>4.0.0</modelVersion>%2$s</project>' > new-%1$s.pom
                head -c 1000000 /dev/urandom > noise; jar cf new-%1$s.jar noise
                """.formatted(remote.getFileName(), coordinates));
        try (Mirror mirror = new Mirror(List.of(remote))) {
            Path project =
                    project("<build><extensions><extension>" + coordinates + "</extension></extensions></build>");
            Files.writeString(project.resolve("settings.xml"), mirror.settings("mirror"));
            return plugin.in(repository)
                    .time(project, "", "validate -s settings.xml -Dgcs-cache.readOnly=" + readOnly, expected);
        }
    }

    private double time(Path repository, String jvm, String flags, String expected) throws Exception {
        return plugin.in(repository).time(project(""), jvm, "validate " + flags, expected);
    }

    private Path project(String more) throws IOException {
        Path project = bench.freshFolder();
        Files.writeString(project.resolve("pom.xml"), Plugin.pom("main", more));
        plugin.addCoreExtension(project, "-Dgcs-cache.branch=main");
        return project;
    }
}
