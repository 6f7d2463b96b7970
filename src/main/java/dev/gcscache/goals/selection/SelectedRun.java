package dev.gcscache.goals.selection;

import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.tests.Coverage;
import dev.gcscache.goals.tests.TestRun;
import dev.gcscache.inputs.Input;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An execution of tests that runs only the classes which no stored run answers for, and stores those. */
public final class SelectedRun implements WatchedRun {

    private static final String NEW = "it is new";

    private final RuleItems items;
    private final OutputAreas areas;
    private final TestClasses classes;
    private final BatchStore store;
    private final Supplier<TestRun> runs;
    private final boolean stores;
    private final Reads reads;
    private final Consumer<Outcome> events;
    private final ProbeLayout.Reader jacoco;
    private final CarriedCoverage coverage;
    private final Stopwatch clock = Stopwatch.start();
    private final Set<String> restored = new HashSet<>();
    private Choice choice;
    private boolean selects;
    private boolean threw;
    private @Nullable TestRun run;
    private @Nullable Sharing sharing;

    /** {@code reads} are as things are before the run. */
    public SelectedRun(
            KeyParts declared,
            BatchStore store,
            boolean stores,
            Supplier<TestRun> runs,
            Reads reads,
            Consumer<Outcome> events) {
        this.items = declared.items;
        this.areas = declared.outputs.areas();
        this.classes = TestClasses.of(declared);
        this.store = store;
        this.stores = stores;
        this.runs = runs;
        this.reads = reads;
        this.events = events;
        this.jacoco = new ProbeLayout.Reader(new JvmSettings(items).coverageAgent());
        this.coverage = new CarriedCoverage(jacoco, reads.classes);
        this.choice = new Choice(classes);
    }

    /** Looks for stored classes. Without this call, all run. */
    public void choose() {
        selects = classes.names().size() > 1;
        if (!selects || classes.objection(items).isPresent()) {
            return;
        }
        try {
            choice.make(store, coverage);
        } catch (IOException | DamagedException e) {
            events.accept(new Outcome.Trouble("cannot use its stored test classes: " + CacheException.reason(e) + "."));
            forget();
        }
        if (!isPartial()) {
            List<String> known = choice.causes.keySet().stream()
                    .filter(name -> !NEW.equals(choice.causes.get(name)))
                    .toList();
            if (!known.isEmpty()) {
                events.accept(new Outcome.Note(
                        "no test class is reused, because " + Text.printable(Secrets.masked(choice.because(known)))));
            }
            forget();
        }
    }

    private void forget() {
        choice.close();
        choice = new Choice(classes);
    }

    @Override
    public boolean isPartial() {
        return !choice.skipped().isEmpty();
    }

    @Override
    public List<String> run() {
        try {
            return isPartial() ? runPart() : start().run("");
        } catch (RuntimeException e) {
            threw = true;
            throw e;
        } finally {
            divideIds();
            items.goal().afterTests();
        }
    }

    private void divideIds() {
        try {
            for (Path made : Stream.ofNullable(hasParts() ? run : null)
                    .flatMap(last -> last.seen().stream())
                    .flatMap(Observation::created)
                    .toList()) {
                TestIds.divide(made, classes.names());
            }
        } catch (IOException whole) {
            // The list stays, and makes the classes one unit.
        }
    }

    private TestRun start() {
        TestRun next = runs.get();
        run = next;
        sharing = null;
        return next;
    }

    private List<String> runPart() {
        List<String> warnings = List.of();
        RuntimeException failure = null;
        try {
            if (!choice.causes.isEmpty()) {
                TestRun part = start();
                try {
                    warnings = part.run(choice.exclusion());
                } catch (RuntimeException e) {
                    CancelledException.check();
                    failure = e;
                }
                String doubt = doubt(part, failure != null).orElse(null);
                if (doubt != null) {
                    return runAll(doubt);
                }
            }
            complete();
        } catch (IOException e) {
            return runAll("the skipped ones cannot be restored: " + CacheException.reason(e));
        }
        if (failure != null) {
            throw failure;
        }
        return warnings;
    }

    /** Why a whole run might end otherwise than this part has. */
    private Optional<String> doubt(TestRun part, boolean failed) throws IOException {
        Observation seen = part.seen().filter(Observation::isWhole).orElse(null);
        if (seen == null || (failed && !seen.hasFailure())) {
            return Optional.of("the part that ran did not end in good order");
        }
        Sharing ran = sharing(seen);
        return ran.objections.stream()
                .findFirst()
                .or(() -> choice.sharedWith(ran)
                        .map(state -> "a class that ran shares " + state + " with one that was skipped"))
                .or(() -> overwritten(seen)
                        .map(name -> "a class that ran changed " + name + ", which a skipped one reads"))
                .or(() -> choice.unseenState()
                        .filter(state -> seen.hasFailure())
                        .map(state -> "a class failed, and may lean on " + state + ", which a skipped one sets"));
    }

    /** A test may write over a file that was there, and a program that it starts may make any. What a test makes is a state. */
    private Optional<String> overwritten(Observation seen) {
        Set<String> made = seen.created()
                .flatMap(path -> Stream.of(path, path.getParent()))
                .map(reads::placeOf)
                .collect(Collectors.toSet());
        IdentityHashMap<Batch, BitSet> read = byBatch(Group::reads);
        for (Batch batch : read.keySet()) {
            Map<String, String> before = new TreeMap<>();
            read.get(batch).stream()
                    .forEach(at -> before.put(
                            batch.inputs().texts.get(at), batch.hashes().get(at)));
            before.keySet()
                    .removeIf(text -> !(Input.read(text) instanceof Input.OnDisk file) || made.contains(file.place()));
            before.entrySet().removeAll(store.now(before.keySet()).entrySet());
            if (!before.isEmpty()) {
                return before.keySet().stream()
                        .findFirst()
                        .map(text -> Input.read(text).shown());
            }
        }
        return Optional.empty();
    }

    /** What all reused groups of each batch have. */
    private IdentityHashMap<Batch, BitSet> byBatch(Function<Group, BitSet> part) {
        IdentityHashMap<Batch, BitSet> all = new IdentityHashMap<>();
        choice.reused.forEach(reuse ->
                all.computeIfAbsent(reuse.batch(), batch -> new BitSet()).or(part.apply(reuse.group())));
        return all;
    }

    private Sharing sharing(Observation seen) throws IOException {
        if (sharing == null) {
            sharing = new Sharing(seen, reads, !items.parameter("reuseForks").contains("false"));
        }
        return sharing;
    }

    private List<String> runAll(String because) {
        events.accept(new Outcome.Miss(Outcome.Cause.ALL_CLASSES, List.of(), because));
        forget();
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
        restored.clear();
        return start().run("");
    }

    /** Adds what the skipped classes would have left. */
    private void complete() throws IOException {
        for (Choice.Reuse reuse : choice.reused) {
            restored.addAll(reuse.source().files().addMissing(reuse.group().files()));
        }
        for (Coverage data : Coverage.of(items).stream().toList()) {
            if (run == null && !data.appends()) {
                Files.deleteIfExists(data.file());
            }
            for (Map.Entry<Batch, BitSet> share : byBatch(Group::covered).entrySet()) {
                coverage.append(share.getKey().probes(), share.getValue(), data.file());
            }
        }
        List<Group.TestClass> skipped = choice.skipped();
        long tests = skipped.stream().mapToLong(Group.TestClass::tests).sum();
        long ignored = skipped.stream().mapToLong(Group.TestClass::skipped).sum();
        for (Path summary : FailsafeCounts.fileOf(items).stream().toList()) {
            FailsafeCounts.add(summary, tests, ignored);
        }
        SortedMap<String, String> ran = new TreeMap<>();
        if (sharing != null) {
            sharing.turns().forEach(turn -> ran.put(turn.name(), choice.causes.getOrDefault(turn.name(), NEW)));
        }
        Duration work = Duration.ofMillis(
                skipped.stream().mapToLong(Group.TestClass::millis).sum());
        events.accept(new Outcome.Selected(
                ran,
                skipped.stream().map(Group.TestClass::name).toList(),
                choice.because(ran.keySet()),
                run == null ? work.minus(clock.elapsed()) : work,
                tests,
                ignored));
    }

    @Override
    public Trace trace(Set<String> made) throws IOException {
        TestRun last = run;
        if (last == null
                || (isPartial()
                        && last.seen()
                                .filter(seen -> seen.testClasses().isEmpty())
                                .isPresent())) {
            return new Trace(Map.of(), List.of());
        }
        return last.trace(made);
    }

    @Override
    public String counts() {
        return run == null ? "" : run.counts();
    }

    @Override
    public boolean hasParts() {
        return selects || (stores && classes.names().size() > 1);
    }

    @Override
    public void storeParts(SortedMap<String, Long> made) throws IOException {
        TestRun.Reading reading = run == null ? null : run.reading().orElse(null);
        // Where no test is to blame for a failure, a class may have been lost, and no stored one would fail again.
        if (reading == null
                || !hasParts()
                || !reading.isOrderly()
                || (threw && !reading.seen().hasFailure())) {
            return;
        }
        Optional<String> objection = classes.objection(items);
        if (objection.isEmpty()) {
            objection = store(reading, made);
        }
        objection
                .filter(because -> selects)
                .ifPresent(because ->
                        events.accept(new Outcome.Note("its test classes are one unit, because " + because)));
    }

    /** Returns why the classes cannot be told apart. */
    private Optional<String> store(TestRun.Reading reading, SortedMap<String, Long> made) throws IOException {
        Sharing ran = sharing(reading.seen());
        Set<String> began = ran.turns().stream().map(Turn::name).collect(Collectors.toCollection(TreeSet::new));
        BatchMaker maker = new BatchMaker(items, areas, classes, ran, reading);
        Optional<String> objection = ran.objections.stream()
                .findFirst()
                .or(() -> began.stream()
                        .filter(name -> !classes.names().contains(name))
                        .findFirst()
                        .map(name -> name + " is no class of its own"))
                .or(() -> maker.divide(made.keySet().stream()
                                .filter(name -> !restored.contains(name))
                                .toList())
                        .map(file -> "none of them alone makes " + file));
        Map<String, String> taints = Taints.of(reading.obstacles(), ran.forks).orElse(null);
        if (objection.isPresent()
                || !stores
                || taints == null
                || ran.forks.stream().anyMatch(fork -> fork.code.journal.scopes.get(0).failed)) {
            return objection;
        }
        Set<String> idle = new TreeSet<>(isPartial() ? choice.causes.keySet() : classes.names());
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
        store.put(batch.toBytes(), files, !isPartial(), choice.useless);
        return Optional.empty();
    }

    @Override
    public void close() {
        choice.close();
        try {
            jacoco.close();
        } catch (IOException open) {
            // It was only read.
        }
    }
}
