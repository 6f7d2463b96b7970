package dev.gcscache.goals.selection;

import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.tests.Coverage;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** An execution of tests that runs only the classes which no stored run answers for, and stores those. */
public final class SelectedRun implements WatchedRun {

    private final ClassRuns runs;
    private final RuleItems items;
    private final TestClasses classes;
    private final boolean stores;
    private final Stopwatch clock = Stopwatch.start();
    private final Set<String> restored = new HashSet<>();
    private Choice choice;
    private boolean selects;

    public SelectedRun(ClassRuns runs, boolean stores) {
        this.runs = runs;
        this.items = runs.items;
        this.classes = runs.classes;
        this.stores = stores;
        this.choice = new Choice(classes);
    }

    /** Looks for stored classes. Without this call, all run. */
    public void choose() {
        selects = classes.names().size() > 1;
        if (!selects || classes.objection(items).isPresent()) {
            return;
        }
        choice = runs.choose();
        if (!isPartial()) {
            List<String> known = choice.causes.keySet().stream()
                    .filter(name -> !Choice.NEW.equals(choice.causes.get(name)))
                    .toList();
            if (!known.isEmpty()) {
                runs.events.accept(new Outcome.Note(
                        "no test class is reused, because " + Text.printable(Secrets.masked(choice.because(known)))));
            }
            forget();
        }
    }

    /** For a build that a whole run has to judge: it skips all classes of one such run, or none. */
    public void chooseAllOrNone() {
        if (classes.names().size() > 1 && classes.objection(items).isEmpty()) {
            choice = runs.choose();
            if (!choice.isOneWholeRun()) {
                forget();
            }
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
            return isPartial() ? runPart() : runs.run("");
        } finally {
            if (hasParts()) {
                runs.divideIds();
            }
            items.goal().afterTests();
        }
    }

    private List<String> runPart() {
        List<String> warnings = List.of();
        RuntimeException failure = null;
        try {
            if (!choice.causes.isEmpty()) {
                try {
                    warnings = runs.run(choice.exclusion());
                } catch (RuntimeException e) {
                    CancelledException.check();
                    failure = e;
                }
                String doubt = doubt().orElse(null);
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

    private Optional<String> doubt() throws IOException {
        return runs.doubts(choice.reused.stream().map(Choice.Reuse::recorded).toList())
                .map(doubts -> doubts.ofSharing()
                        .or(() -> doubts.ofFiles(choice.byBatch(Group::reads), runs.reads, runs.store))
                        .or(doubts::ofFailure))
                .orElse(Optional.of(ClassRuns.DISORDER));
    }

    private List<String> runAll(String because) {
        List<String> others = List.copyOf(restored);
        restored.clear();
        forget();
        return runs.runAll(because, others);
    }

    /** Adds what the skipped classes would have left. */
    private void complete() throws IOException {
        for (Choice.Reuse reuse : choice.reused) {
            restored.addAll(reuse.source().files().addMissing(reuse.group().files()));
        }
        for (Coverage data : Coverage.of(items).stream().toList()) {
            if (!runs.hasRun() && !data.appends()) {
                Files.deleteIfExists(data.file());
            }
            for (Map.Entry<Batch, BitSet> share : choice.byBatch(Group::covered).entrySet()) {
                runs.coverage.append(share.getKey().probes(), share.getValue(), data.file());
            }
        }
        List<Group.TestClass> skipped = choice.skipped();
        long tests = skipped.stream().mapToLong(Group.TestClass::tests).sum();
        long ignored = skipped.stream().mapToLong(Group.TestClass::skipped).sum();
        for (Path summary : FailsafeCounts.fileOf(items).stream().toList()) {
            FailsafeCounts.add(summary, tests, ignored);
        }
        Set<String> ran = runs.millis().keySet();
        Duration work = Duration.ofMillis(
                skipped.stream().mapToLong(Group.TestClass::millis).sum());
        runs.events.accept(new Outcome.Selected(
                ran.size(),
                skipped.size(),
                choice.because(ran),
                runs.hasRun() ? work : work.minus(clock.elapsed()),
                tests,
                ignored));
        runs.events.accept(new Outcome.Classes(choice.fates(ran)));
    }

    @Override
    public Trace trace(Set<String> made) throws IOException {
        return runs.trace(made);
    }

    @Override
    public String counts() {
        return runs.counts();
    }

    @Override
    public boolean hasParts() {
        return selects || (stores && classes.names().size() > 1);
    }

    @Override
    public void storeParts(SortedMap<String, Long> made) throws IOException {
        if (hasParts()) {
            SortedMap<String, Long> own = new TreeMap<>(made);
            own.keySet().removeAll(restored);
            runs.store(own, isPartial() ? choice.causes.keySet() : classes.names(), stores ? choice.useless : null)
                    .filter(because -> selects)
                    .ifPresent(
                            because -> runs.events.accept(new Outcome.Note(Group.ONE_UNIT + ", because " + because)));
        }
    }

    @Override
    public void close() {
        choice.close();
        runs.close();
    }
}
