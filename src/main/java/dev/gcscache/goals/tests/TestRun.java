package dev.gcscache.goals.tests;

import dev.gcscache.agent.Event;
import dev.gcscache.files.HiddenFolders;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.inputs.WatchedEntries;
import dev.gcscache.goals.observe.AgentJar;
import dev.gcscache.goals.observe.BlindSpots;
import dev.gcscache.goals.observe.FileReads;
import dev.gcscache.goals.observe.LinkedModule;
import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.TempFiles;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of tests under the agent. */
public final class TestRun {
    /** Neither Maven, Surefire, a shell nor the JVM takes one of these for its own, and each locale can spell them. */
    private static final Pattern PLAIN = Pattern.compile("([A-Za-z]:)?[\\w/.@+~ -]+");

    private final RuleItems items;
    private final Instant start = Instant.now();
    private @Nullable Observation seen;
    private String trouble = "";

    /**
     * What a run that can be stored has shown.
     *
     * @param reads the hash of each, as it was before the run
     */
    public record Verdict(Map<String, String> reads, String counts) {}

    public TestRun(RuleItems items) {
        this.items = items;
    }

    /** Returns the goal's warnings. If the agent cannot be set up, the tests run without it. */
    public List<String> run(IoSupplier<Path> agent) {
        Coverage coverage = Coverage.of(items).orElse(null);
        Path folder = null;
        Path spare = items.goal()
                .layout()
                .buildDirectory()
                .resolve(HiddenFolders.name(UUID.randomUUID().toString()));
        try {
            long covered;
            String option;
            try {
                covered = coverage == null ? 0 : coverage.length();
                folder = TempFiles.folder();
                option = Observation.prepare(
                        plainJar(agent, spare),
                        folder,
                        WatchedEntries.of(items).byName().values());
            } catch (IOException e) {
                trouble = CacheException.reason(e);
                return items.goal().run();
            }
            List<String> warnings = items.goal().run("\"" + option + "\"");
            collect(folder, coverage, covered);
            return warnings;
        } finally {
            Stream.of(folder, spare).filter(Objects::nonNull).forEach(OutputAreas::discard);
        }
    }

    /** A path to the agent that an option can hold. Where the home has none, the jar is written into the {@code spare} folder. */
    private Path plainJar(IoSupplier<Path> agent, Path spare) throws IOException {
        Path jar = agent.get();
        if (isPlain(jar)) {
            return jar;
        }
        jar = AgentJar.in(spare);
        if (isPlain(jar)) {
            return jar;
        }
        // An absolute path is better, since a test may pass its JVM's options on to one in another directory.
        String start = String.join("", items.parameter("workingDirectory"));
        Path relative = LocalPaths.real(FileNames.resolve(items.build().baseDir(), start))
                .relativize(jar.toRealPath());
        if (!isPlain(relative)) {
            throw new IOException("argLine cannot hold its path");
        }
        return relative;
    }

    private static boolean isPlain(Path path) {
        return PLAIN.matcher(FileNames.toText(path)).matches();
    }

    private void collect(Path folder, @Nullable Coverage coverage, long covered) {
        try {
            Observation observed = Observation.read(folder);
            if (coverage != null && !observed.isEmpty()) {
                coverage.keepShare(covered);
            }
            seen = observed;
        } catch (IOException e) {
            trouble = CacheException.reason(e);
        }
    }

    /** Throws an {@link Obstacle} for a run that cannot be stored. */
    public Verdict judge(OutputAreas areas, Set<String> made, Fingerprints fingerprints) throws IOException {
        Observation observed = seen;
        if (observed == null) {
            throw new Obstacle.Thrown(Obstacle.Kind.UNSEEN, "ran without the agent: " + trouble);
        } else if (observed.isEmpty() && made.stream().noneMatch(name -> name.contains("TEST-"))) {
            throw new Obstacle.Thrown(Obstacle.Kind.CONDITION, "it found no test");
        }
        String counts = TestReports.counts(areas, made, observed.testClasses());
        new BlindSpots(observed, items.rule()).check();
        if (Coverage.of(items)
                .filter(coverage ->
                        !coverage.file().startsWith(items.goal().layout().buildDirectory()))
                .isPresent()) {
            throw new Obstacle.Thrown(
                    Obstacle.Kind.CONDITION, "JaCoCo's data file lies outside the module's build directory");
        }
        LinkedModule.respell(observed, items);
        FileReads files = new FileReads(items, observed, areas, made, start, fingerprints);
        Set<String> names = files.names();
        for (char kind : List.of(Event.VARIABLE, Event.ALL_VARIABLES, Event.PROPERTY, Event.ALL_PROPERTIES)) {
            observed.texts(kind).forEach(subject -> names.add(Reads.name(kind, subject)));
        }
        return new Verdict(files.reads().hash(files.reads().expanded(names)), counts);
    }
}
