package dev.gcscache.goals.selection;

import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.tests.TestRun;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs an execution's test classes, or a part of them and then perhaps all, and stores those of the last run. */
public final class ClassRuns implements Closeable {

    static final String DISORDER = "the part that ran did not end in good order";

    final RuleItems items;
    final OutputAreas areas;
    final TestClasses classes;
    final BatchStore store;
    final Reads reads;
    final Consumer<Outcome> events;
    final CarriedCoverage coverage;

    private final Supplier<TestRun> runs;
    private final ProbeLayout.Reader jacoco;
    private @Nullable TestRun run;
    private @Nullable Sharing sharing;
    private boolean isPart;
    private boolean threw;
    private boolean hasBatch;

    /** {@code reads} are as things are before the run. */
    public ClassRuns(
            KeyParts declared, BatchStore store, Supplier<TestRun> runs, Reads reads, Consumer<Outcome> events) {
        this.items = declared.items;
        this.areas = declared.outputs.areas();
        this.classes = TestClasses.of(declared);
        this.store = store;
        this.runs = runs;
        this.reads = reads;
        this.events = events;
        this.jacoco = new ProbeLayout.Reader(new JvmSettings(items).coverageAgent());
        this.coverage = new CarriedCoverage(jacoco, reads.classes);
    }

    Choice choose() {
        return Choice.of(classes, store, coverage, events);
    }

    /** Unless {@code exclusion} is empty, it is a pattern of classes to skip. */
    List<String> run(String exclusion) {
        TestRun next = runs.get();
        run = next;
        sharing = null;
        isPart = !exclusion.isEmpty();
        threw = true;
        List<String> warnings = next.run(exclusion);
        threw = false;
        return warnings;
    }

    /** Runs all classes as if none had run. {@code restored} are the names of other files that have to go first. */
    List<String> runAll(String because, Collection<String> restored) {
        events.accept(new Outcome.Miss(Outcome.Cause.ALL_CLASSES, List.of(), because));
        try {
            if (run != null) {
                run.undo();
            }
            for (Path file : Stream.concat(
                            FailsafeCounts.fileOf(items).stream(),
                            restored.stream().map(areas::path))
                    .toList()) {
                if (!Files.isDirectory(file)) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException e) {
            throw CacheException.local("remove what a part of the tests has left", e);
        }
        return run("");
    }

    boolean hasRun() {
        return run != null;
    }

    boolean hasFailed() {
        return threw || seen().filter(Observation::hasFailure).isPresent();
    }

    private Optional<Observation> seen() {
        return Optional.ofNullable(run).flatMap(TestRun::seen);
    }

    /** Empty if the run did not end in good order. */
    Optional<Doubts> doubts(List<Recorded> skipped) throws IOException {
        Observation seen = seen().filter(Observation::isWhole).orElse(null);
        return seen == null || (threw && !seen.hasFailure())
                ? Optional.empty()
                : Optional.of(new Doubts(sharing(seen), seen, classes.areIndependent() ? List.of() : skipped));
    }

    private Sharing sharing(Observation seen) throws IOException {
        if (sharing == null) {
            sharing = new Sharing(seen, reads, !items.parameter("reuseForks").contains("false"));
        }
        return sharing;
    }

    /** How long each class that began has taken. */
    SortedMap<String, Long> millis() throws IOException {
        SortedMap<String, Long> millis = new TreeMap<>();
        for (Observation seen : seen().stream().toList()) {
            sharing(seen).turns().forEach(turn -> millis.merge(turn.name(), turn.scope().millis, Long::sum));
        }
        return millis;
    }

    /** Gives each class a list of tests of its own, if they are to be stored apart. */
    void divideIds() {
        try {
            for (Path made : seen().stream().flatMap(Observation::created).toList()) {
                TestIds.divide(made, classes.names());
            }
        } catch (IOException whole) {
            // The list stays, and makes the classes one unit.
        }
    }

    Trace trace(Set<String> made) throws IOException {
        return run == null
                        || (isPart
                                && seen().filter(seen -> seen.testClasses().isEmpty())
                                        .isPresent())
                ? new Trace(Map.of(), List.of())
                : run.trace(made);
    }

    String counts() {
        return run == null ? "" : run.counts();
    }

    boolean hasBatch() {
        return hasBatch;
    }

    /**
     * Call after {@link #trace}. Returns why the classes cannot be told apart.
     *
     * @param made the stamp of each file that the run has made
     * @param offered the classes that Surefire was to look at
     * @param useless the ids of batches that can go, or null if nothing is to be stored
     */
    Optional<String> store(SortedMap<String, Long> made, Set<String> offered, @Nullable Set<String> useless)
            throws IOException {
        TestRun.Reading reading = run == null ? null : run.reading().orElse(null);
        // Where no test is to blame for a failure, a class may have been lost, and no stored one would fail again.
        if (reading == null || !reading.isOrderly() || (threw && !reading.seen().hasFailure())) {
            return Optional.empty();
        } else if (classes.objection(items).isPresent()) {
            return classes.objection(items);
        }
        Sharing ran = sharing(reading.seen());
        Set<String> began = millis().keySet();
        BatchMaker maker = new BatchMaker(items, areas, classes, ran, reading);
        Optional<String> objection = ran.objections.stream()
                .findFirst()
                .or(() -> began.stream()
                        .filter(name -> !classes.names().contains(name))
                        .findFirst()
                        .map(name -> name + " is no class of its own"))
                .or(() -> maker.divide(made.keySet()).map(file -> "none of them alone makes " + file));
        Map<String, String> taints = Taints.of(reading.obstacles(), ran.forks).orElse(null);
        if (objection.isPresent()
                || useless == null
                || taints == null
                || ran.forks.stream().anyMatch(fork -> fork.code.journal.scopes.get(0).failed)) {
            return objection;
        }
        Set<String> idle = new TreeSet<>(offered);
        boolean mayHaveLost = threw || reading.obstacles().stream().anyMatch(Taints::isAbsence);
        idle.removeIf(name -> mayHaveLost || began.contains(name));
        Batch batch;
        try {
            batch = maker.make(taints, idle, store, jacoco);
        } catch (ProbeLayout.Unknown e) {
            return Optional.of(CacheException.reason(e));
        }
        SortedMap<String, Long> files = new TreeMap<>(made);
        files.keySet()
                .retainAll(batch.groups().stream()
                        .flatMap(group -> group.files().stream())
                        .collect(Collectors.toSet()));
        hasBatch = store.put(batch.toBytes(), files, !isPart, useless);
        return Optional.empty();
    }

    @Override
    public void close() {
        try {
            jacoco.close();
        } catch (IOException open) {
            // It was only read.
        }
    }
}
