package dev.gcscache.goals.selection;

import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.observe.Trace;
import dev.gcscache.goals.observe.WatchedRun;
import dev.gcscache.goals.results.Division;
import dev.gcscache.goals.results.Shard;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** An execution of tests that runs and stores only this shard's part of the classes that must run. It restores none of the others. */
public final class ShardRun implements WatchedRun {

    /** By so many milliseconds, a group may outlast a shard's fair share before the log says why. */
    private static final long WORTH_A_WORD = 3000;

    private final ClassRuns runs;
    private final Shard shard;
    private final Set<String> names;
    private final Choice choice;
    private final Map<String, Recorded> latest = new HashMap<>();
    private final Set<String> own = new TreeSet<>();

    /** By the name of each class that must run. */
    private final Map<String, Integer> jobs;

    private Optional<String> objection;

    public ShardRun(ClassRuns runs, Workload workload) {
        this.runs = runs;
        this.shard = workload.shard;
        // All tests may lie in dependencies.
        this.names = runs.classes.names().isEmpty() ? Set.of("its tests") : runs.classes.names();
        this.objection = runs.classes.objection(runs.items);
        this.choice = runs.choose();
        choice.latest.forEach((name, reuse) -> latest.put(name, reuse.recorded()));
        // A batch still serves while it has the last word on a class.
        choice.latest
                .values()
                .forEach(reuse -> choice.useless.remove(reuse.source().id()));
        if (latest.isEmpty()) {
            runs.store
                    .latest()
                    .ifPresent(batch -> batch.groups()
                            .forEach(group ->
                                    group.names().forEach(name -> latest.put(name, new Recorded(group, batch)))));
        }
        List<Party> parties = Party.of(names, latest, objection.isPresent(), runs.classes.areIndependent()).stream()
                .filter(party -> !party.names().stream().allMatch(choice::reuses))
                .toList();
        this.jobs = parties.isEmpty()
                ? Map.of()
                : workload.follow(runs.store.agree(() -> workload.divide(parties)), parties);
        jobs.keySet().stream()
                .filter(name -> Objects.equals(jobs.get(name), shard.number()))
                .forEach(own::add);
        long share = parties.stream().mapToLong(Party::millis).sum() / shard.total();
        parties.stream()
                .filter(party -> party.millis() > share + WORTH_A_WORD && own.containsAll(party.names()))
                .forEach(this::advise);
    }

    private void advise(Party party) {
        party.names().stream()
                .flatMap(name -> Stream.ofNullable(latest.get(name)))
                .map(one -> one.group().bond())
                .filter(bond -> !bond.isEmpty() && party.names().size() > 1)
                .findFirst()
                .ifPresent(bond -> runs.events.accept(new Outcome.Note(party.names()
                                .size()
                        + " test classes stay together, because they share " + Text.printable(Secrets.masked(bond))
                        + ". If no class leans on another, give the goal a rule with \"independent\": true in "
                        + Rules.FILE + ".")));
    }

    @Override
    public boolean isPartial() {
        return !own.containsAll(names);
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
        Set<String> others = new TreeSet<>(names);
        others.removeAll(own);
        List<String> warnings = List.of();
        RuntimeException failure = null;
        try {
            warnings = own.isEmpty() ? warnings : runs.run(Exclusion.of(names, others));
        } catch (RuntimeException e) {
            CancelledException.check();
            failure = e;
        }
        String doubt;
        try {
            doubt = runs.hasFailed() ? doubt(others).orElse(null) : null;
            if (doubt == null) {
                tell(runs.millis().keySet());
            }
        } catch (IOException e) {
            doubt = "the part that ran cannot be judged: " + CacheException.reason(e);
        }
        if (doubt != null) {
            own.addAll(names);
            return runs.runAll(doubt, List.of());
        } else if (failure != null) {
            throw failure;
        }
        return warnings;
    }

    /** The last job judges a pass, since it sees what all classes share. A failure must not come from the division. */
    private Optional<String> doubt(Set<String> others) throws IOException {
        IdentityHashMap<Group, Recorded> skipped = new IdentityHashMap<>();
        for (String name : others) {
            Recorded one = latest.get(name);
            if (one != null && !one.batch().isNote() && !choice.edited.contains(name)) {
                skipped.put(one.group(), one);
            } else if (!runs.classes.areIndependent()) {
                return Optional.of("a class failed, and may lean on " + name + ", which has not run as it is now");
            }
        }
        return runs.doubts(List.copyOf(skipped.values()))
                .map(doubts -> doubts.ofSharing().or(doubts::ofFailure))
                .orElse(Optional.of(ClassRuns.DISORDER));
    }

    private void tell(Set<String> ran) {
        Map<String, String> fates = choice.fates(ran);
        Map<String, Integer> left = new HashMap<>(jobs);
        left.keySet()
                .removeIf(name -> own.contains(name)
                        || (latest.containsKey(name)
                                && !latest.get(name).group().hasTests()));
        left.forEach((name, job) -> fates.put(name, "left to " + shard.nameOf(job)));
        int last = Collections.frequency(left.values(), Division.LAST_JOB);
        runs.events.accept(new Outcome.Shared(
                !ran.isEmpty(),
                shard + " ran " + ran.size() + " of " + fates.size() + " test classes"
                        + (left.size() == last ? "" : "; other shards have " + (left.size() - last))
                        + (last == 0 ? "" : "; the last job has " + last + " that cannot be stored")));
        runs.events.accept(new Outcome.Classes(fates));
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
        return names.size() > 1;
    }

    @Override
    public void storeParts(SortedMap<String, Long> made) throws IOException {
        if (hasParts()) {
            objection = runs.store(made, own, choice.useless);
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
            own.forEach(name -> millis.put(name, ran.getOrDefault(name, 0L)));
            String obstacle = isStored || (isPartial() && objection.isPresent())
                    ? Group.ONE_UNIT
                    : "it could not be stored in " + shard;
            runs.store.put(Batch.ofObstacle(millis, obstacle).toBytes(), new TreeMap<>(), false, choice.useless);
        }
    }

    @Override
    public void close() {
        choice.close();
        runs.close();
    }
}
