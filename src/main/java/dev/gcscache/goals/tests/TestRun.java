package dev.gcscache.goals.tests;

import dev.gcscache.agent.Event;
import dev.gcscache.agent.Journal;
import dev.gcscache.files.HiddenFolders;
import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.AgentJar;
import dev.gcscache.goals.observe.BlindSpots;
import dev.gcscache.goals.observe.FileReads;
import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.observe.RunCode;
import dev.gcscache.goals.observe.SettingReads;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.TempFiles;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of tests under the agent. */
public final class TestRun {
    private final RuleItems items;
    private final OutputAreas areas;
    private final KeyParts declared;
    private final IoSupplier<Path> agent;
    private final Instant start = Instant.now();
    private @Nullable Observation seen;
    private @Nullable Reading reading;
    private long covered;
    private String trouble = "";

    private String counts = "";

    public TestRun(KeyParts declared, IoSupplier<Path> agent) {
        this.items = declared.items;
        this.areas = declared.outputs.areas();
        this.declared = declared;
        this.agent = agent;
    }

    /**
     * What a run has read, for those who take it apart.
     *
     * @param sources each input that is not code, with the paths or the name by which the tests came to it
     * @param obstacles without those that its reports show
     * @param isOrderly whether each JVM came to its end with no error but those of tests
     */
    public record Reading(
            Observation seen,
            Reads reads,
            Map<Input, Set<Object>> sources,
            List<Obstacle> obstacles,
            boolean isOrderly) {}

    /** As {@link WatchedRun#run}. Unless {@code exclusion} is empty, it is a pattern of classes to skip. */
    public List<String> run(String exclusion) {
        Coverage coverage = Coverage.of(items).orElse(null);
        Path folder = null;
        Path spare = items.goal()
                .layout()
                .buildDirectory()
                .resolve(HiddenFolders.name(UUID.randomUUID().toString()));
        try {
            String option;
            try {
                covered = coverage == null ? 0 : coverage.length();
                folder = TempFiles.folder();
                SettingReads.prepare(folder, items.rule());
                option = Observation.prepare(plainJar(spare), folder, declared.classPath.letters(items));
            } catch (IOException e) {
                trouble = CacheException.reason(e);
                return items.goal().run();
            }
            try {
                return items.goal().run("\"" + option + "\"", exclusion);
            } finally {
                collect(folder, coverage);
            }
        } finally {
            Stream.of(folder, spare).filter(Objects::nonNull).forEach(OutputAreas::discard);
        }
    }

    /** A path to the agent that an option can hold. Where the home has none, the jar is written into the {@code spare} folder. */
    private Path plainJar(Path spare) throws IOException {
        Path jar = agent.get();
        if (AgentJar.isPlain(jar)) {
            return jar;
        }
        jar = AgentJar.in(spare);
        if (AgentJar.isPlain(jar)) {
            return jar;
        }
        // An absolute path is better, since a test may pass its JVM's options on to one in another directory.
        String start = String.join("", items.parameter("workingDirectory"));
        Path relative = LocalPaths.real(FileNames.resolve(items.build().baseDir(), start))
                .relativize(jar.toRealPath());
        if (!AgentJar.isPlain(relative)) {
            throw new IOException("argLine cannot hold its path");
        }
        return relative;
    }

    private void collect(Path folder, @Nullable Coverage coverage) {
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

    public Optional<Observation> seen() {
        return Optional.ofNullable(seen);
    }

    /** Empty until it has been traced, and if it could not be. */
    public Optional<Reading> reading() {
        return Optional.ofNullable(reading);
    }

    /** Deletes what it has made and takes its coverage back, so that another run starts as this one did. */
    public void undo() throws IOException {
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        seen().stream()
                .flatMap(Observation::created)
                .filter(path -> path.startsWith(items.goal().layout().buildDirectory())
                        || (path.startsWith(temporary) && !items.checkout().holds(path)))
                .forEach(OutputAreas::discard);
        for (Coverage coverage : Coverage.of(items).stream().toList()) {
            coverage.cutTo(covered);
        }
    }

    public Trace trace(Set<String> made) throws IOException {
        Observation observed = seen;
        if (observed == null) {
            return Trace.blind(new Obstacle(Obstacle.Kind.UNSEEN, "ran without the agent: " + trouble));
        } else if (observed.isEmpty() && made.stream().noneMatch(name -> name.contains("TEST-"))) {
            return Trace.blind(new Obstacle(Obstacle.Kind.CONDITION, "it found no test"));
        }
        TestReports reports = TestReports.read(areas, made, observed.testClasses());
        // Surefire passes a run whose report of the failure it could not write.
        if (observed.hasFailure()) {
            reports.obstacles.add(new Obstacle(Obstacle.Kind.CONDITION, "a test failed"));
        }
        counts = reports.obstacles.isEmpty() ? reports.counts() : "";
        List<Obstacle> obstacles = new ArrayList<>();
        obstacles.addAll(new BlindSpots(observed, items.rule())
                .findOfTests(
                        observed.isWhole() && !observed.testClasses().isEmpty(),
                        reports.hasSkips() || !observed.texts(Event.ABORTED).isEmpty(),
                        items));
        if (Coverage.of(items)
                .filter(coverage ->
                        !coverage.file().startsWith(items.goal().layout().buildDirectory()))
                .isPresent()) {
            obstacles.add(new Obstacle(
                    Obstacle.Kind.CONDITION, "JaCoCo's data file lies outside the module's build directory"));
        }
        FileReads files = new FileReads(declared, observed, made, start, obstacles);
        Set<Input> inputs = files.inputs();
        inputs.addAll(SettingReads.of(observed));
        Map<Input, Set<Object>> sources = new HashMap<>();
        inputs.forEach(input -> sources.put(
                input,
                input instanceof Input.Setting one ? Set.of(one.name()) : files.sources.getOrDefault(input, Set.of())));
        reading = new Reading(
                observed, files.reads(), sources, List.copyOf(obstacles), observed.isWhole() && !reports.hasCrash);
        obstacles.addAll(0, reports.obstacles);
        if (!obstacles.isEmpty()) {
            return new Trace(Map.of(), obstacles);
        }
        List<RunCode> jvms = new ArrayList<>();
        for (Journal journal : observed.journals) {
            jvms.add(new RunCode(journal, files.reads()));
        }
        boolean takesCoverage = new JvmSettings(items).takesCoverage();
        // No report shows the coverage of the tests themselves.
        Path tests = Places.real(
                FileNames.resolve(items.build().baseDir(), String.join("", items.parameter("testClassesDirectory"))));
        Set<String> measured = observed.journals.stream()
                .flatMap(journal -> journal.entries.stream())
                .distinct()
                .filter(entry -> takesCoverage && !Places.real(Path.of(entry)).equals(tests))
                .collect(Collectors.toSet());
        inputs.addAll(RunCode.inputsOf(jvms, measured::contains));
        return new Trace(files.reads().hash(inputs), obstacles);
    }

    public String counts() {
        return counts;
    }
}
