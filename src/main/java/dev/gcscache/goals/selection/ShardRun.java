package dev.gcscache.goals.selection;

import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** An execution of tests that runs and stores only this shard's part of the classes that must run. It restores none of the others. */
public final class ShardRun implements WatchedRun {

    private final ClassRuns runs;
    private final Share share;
    private boolean isPartial;
    private Optional<String> objection;

    public ShardRun(ClassRuns runs, Workload workload) {
        this.runs = runs;
        this.share = new Share(runs, workload);
        this.isPartial = !share.others().isEmpty();
        this.objection = runs.classes.objection(runs.items);
        share.advice().forEach(runs.events);
    }

    @Override
    public boolean isPartial() {
        return isPartial;
    }

    @Override
    public List<String> run() {
        try {
            return isPartial() ? runPart() : runs.run("");
        } finally {
            runs.divideIds();
            if (runs.hasRun()) {
                runs.items.goal().afterTests();
            } else {
                endWithoutTests(runs.items);
            }
        }
    }

    /** Failsafe's {@code verify} may ask for the summary by name, and a later execution adds to it. */
    public static void endWithoutTests(RuleItems items) {
        try {
            for (Path summary : FailsafeCounts.fileOf(items).stream().toList()) {
                FailsafeCounts.add(summary, 0, 0);
            }
        } catch (IOException e) {
            throw CacheException.local("write the summary of Failsafe", e);
        }
        items.goal().afterTests();
    }

    private List<String> runPart() {
        List<String> warnings = List.of();
        RuntimeException failure = null;
        try {
            warnings = share.own.isEmpty() ? warnings : runs.run(Exclusion.of(share.all, share.others()));
        } catch (RuntimeException e) {
            CancelledException.check();
            failure = e;
        }
        String doubt;
        try {
            doubt = runs.hasFailed() ? doubt().orElse(null) : null;
            if (doubt == null) {
                share.outcomes(runs.millis().keySet()).forEach(runs.events);
            }
        } catch (IOException e) {
            doubt = "the part that ran cannot be judged: " + CacheException.reason(e);
        }
        if (doubt != null) {
            isPartial = false;
            return runs.runAll(doubt, List.of());
        } else if (failure != null) {
            throw failure;
        }
        return warnings;
    }

    /** The last job judges a pass, since it sees what all classes share. A failure must not come from the division. */
    private Optional<String> doubt() throws IOException {
        IdentityHashMap<Group, Recorded> skipped = new IdentityHashMap<>();
        for (String name : share.others()) {
            Recorded one = share.knownOf(name).orElse(null);
            if (one != null) {
                skipped.put(one.group(), one);
            } else if (!runs.classes.areIndependent()) {
                return Optional.of("a class failed, and may lean on " + name + ", which has not run as it is now");
            }
        }
        return runs.doubts(List.copyOf(skipped.values()))
                .map(doubts -> doubts.ofSharing().or(doubts::ofFailure))
                .orElse(Optional.of(ClassRuns.DISORDER));
    }

    private Set<String> offered() {
        return isPartial ? share.own : share.all;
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
        return share.all.size() > 1;
    }

    @Override
    public void storeParts(SortedMap<String, Long> made) throws IOException {
        if (hasParts()) {
            objection = runs.store(made, offered(), share.useless());
            objection.ifPresent(
                    because -> runs.events.accept(new Outcome.Note(Group.ONE_UNIT + ", because " + because)));
        }
    }

    /** Where no batch tells the shards of later builds what to do with these classes, a note does. */
    @Override
    public void end(boolean isStored) throws IOException {
        if (runs.hasRun() && !runs.hasBatch() && !runs.hasFailed()) {
            Map<String, Long> ran = runs.millis();
            if (ran.isEmpty() && isPartial()) {
                return;
            }
            Map<String, Long> millis = new TreeMap<>();
            offered().forEach(name -> millis.put(name, ran.getOrDefault(name, 0L)));
            String obstacle = isStored || (isPartial() && objection.isPresent())
                    ? Group.ONE_UNIT
                    : "it could not be stored in " + share.shard;
            runs.store.put(Batch.ofObstacle(millis, obstacle).toBytes(), new TreeMap<>(), false, share.useless());
        }
    }

    @Override
    public void close() {
        share.close();
        runs.close();
    }
}
