package dev.gcscache.goals.selection;

import dev.gcscache.goals.results.Division;
import dev.gcscache.goals.results.Shard;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.Secrets;
import dev.gcscache.text.Text;
import java.io.Closeable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What one shard has of the test classes that must run, and what it knows of the others. */
final class Share implements Closeable {

    /** By so many milliseconds, a group may outlast a shard's fair share before the log says why. */
    private static final long WORTH_A_WORD = 3000;

    final Shard shard;
    final Set<String> all;
    final Set<String> own = new TreeSet<>();

    private final Choice choice;
    private final Map<String, Recorded> latest = new HashMap<>();
    private final List<Party> parties;

    /** By the name of each class that another job has to run. */
    private final Map<String, Integer> left = new HashMap<>();

    Share(ClassRuns runs, Workload workload) {
        TestClasses classes = runs.classes;
        this.shard = workload.shard;
        // All tests may lie in dependencies.
        this.all = classes.names().isEmpty() ? Set.of("its tests") : classes.names();
        this.choice = runs.choose();
        choice.latest.forEach((name, reuse) -> latest.put(name, reuse.recorded()));
        if (latest.isEmpty()) {
            runs.store.latest().ifPresent(this::learn);
        }
        this.parties =
                Party.of(all, latest, classes.objection(runs.items).isPresent(), classes.areIndependent()).stream()
                        .filter(party -> !party.names().stream().allMatch(choice::reuses))
                        .toList();
        if (!parties.isEmpty()) {
            workload.follow(runs.store.agree(() -> workload.divide(parties)), parties)
                    .forEach(this::give);
        }
    }

    private void learn(Batch batch) {
        batch.groups().forEach(group -> group.names().forEach(name -> latest.put(name, new Recorded(group, batch))));
    }

    private void give(String name, int job) {
        Recorded known = latest.get(name);
        if (job == shard.number()) {
            own.add(name);
        } else if (known == null || known.group().hasTests()) {
            left.put(name, job);
        }
    }

    Set<String> others() {
        Set<String> others = new TreeSet<>(all);
        others.removeAll(own);
        return others;
    }

    /** The latest run of a class, unless it may share other things now. */
    Optional<Recorded> knownOf(String name) {
        return Optional.ofNullable(latest.get(name))
                .filter(one -> !one.batch().isNote() && !choice.edited.contains(name));
    }

    /** The ids of the batches that can go. One still serves while it has the last word on a class. */
    Set<String> useless() {
        Set<String> useless = new HashSet<>(choice.useless);
        choice.latest.values().forEach(reuse -> useless.remove(reuse.source().id()));
        return useless;
    }

    /** For each of its groups that keeps the other shards idle. */
    Stream<Outcome> advice() {
        long fair = parties.stream().mapToLong(Party::millis).sum() / shard.total();
        return parties.stream()
                .filter(party -> party.millis() > fair + WORTH_A_WORD
                        && party.names().size() > 1
                        && own.containsAll(party.names()))
                .flatMap(party -> party.names().stream()
                        .flatMap(name -> Stream.ofNullable(latest.get(name)))
                        .map(one -> Text.printable(Secrets.masked(one.group().bond())))
                        .filter(bond -> !bond.isEmpty())
                        .limit(1)
                        .map(bond -> party.names().size() + " test classes stay together, because they share " + bond))
                .map(why -> new Outcome.Note(why
                        + ". If no class leans on another, give the goal a rule with \"independent\": true in "
                        + Rules.FILE + "."));
    }

    /** What the log and the report say once its classes have run. */
    List<Outcome> outcomes(Set<String> ran) {
        Map<String, String> fates = choice.fates(ran);
        left.forEach((name, job) -> fates.put(name, "left to " + shard.nameOf(job)));
        int last = Collections.frequency(left.values(), Division.LAST_JOB);
        String words = shard + " ran " + ran.size() + " of " + fates.size() + " test classes"
                + (left.size() == last ? "" : "; other shards have " + (left.size() - last))
                + (last == 0 ? "" : "; the last job has " + last + " that cannot be stored");
        return List.of(new Outcome.Shared(!ran.isEmpty(), words), new Outcome.Classes(fates));
    }

    @Override
    public void close() {
        choice.close();
    }
}
