package dev.gcscache.goals.selection;

import dev.gcscache.goals.results.Division;
import dev.gcscache.goals.results.Shard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How much each shard has been given in a build, so that a later execution evens out what an earlier one has left uneven. */
public final class Workload {

    /** A smaller part is not worth the start of another JVM, where other modules can keep that shard busy. */
    private static final long WORTH_A_JVM = 2000;

    final Shard shard;
    private final Map<Integer, Long> millis = new HashMap<>();
    private int modules;

    public Workload(Shard shard) {
        this.shard = shard;
    }

    public synchronized void expect(int modules) {
        this.modules = modules;
    }

    /** Gives each party, the longest first, to the shard that then has least to do. */
    synchronized Division divide(List<Party> parties) {
        Map<Integer, Long> loads = new HashMap<>(millis);
        Comparator<Integer> byLoad = Comparator.<Integer, Long>comparing(job -> loads.getOrDefault(job, 0L))
                .thenComparing(Comparator.naturalOrder());
        long total = parties.stream().mapToLong(Party::millis).sum();
        List<Integer> shards = IntStream.rangeClosed(1, shard.total())
                .boxed()
                .sorted(byLoad)
                .limit(modules > 2 * shard.total() ? 1 + total / WORTH_A_JVM : shard.total())
                .toList();
        Map<Integer, List<String>> classes = new TreeMap<>();
        for (Party party : parties.stream()
                .sorted(Comparator.comparingLong(party -> -party.millis()))
                .toList()) {
            int job = party.isForLastJob() ? Division.LAST_JOB : Collections.min(shards, byLoad);
            loads.merge(job, party.millis(), Long::sum);
            classes.computeIfAbsent(job, key -> new ArrayList<>()).addAll(party.names());
        }
        return new Division(classes.entrySet().stream()
                .map(part -> new Division.Part(
                        part.getKey(),
                        loads.getOrDefault(part.getKey(), 0L) - millis.getOrDefault(part.getKey(), 0L),
                        part.getValue()))
                .toList());
    }

    /** By the name of each class, its job. Those that {@code agreed} does not know are divided alike by each shard. */
    synchronized Map<String, Integer> follow(Division agreed, List<Party> parties) {
        agreed.parts().forEach(part -> millis.merge(part.job(), part.millis(), Long::sum));
        Map<String, Integer> known = agreed.jobsByClass();
        Map<String, Integer> jobs = new Workload(shard)
                .divide(parties.stream()
                        .filter(party -> party.names().stream().noneMatch(known::containsKey))
                        .toList())
                .jobsByClass();
        for (Party party : parties) {
            party.names().stream()
                    .flatMap(name -> Stream.ofNullable(known.get(name)))
                    .findFirst()
                    .ifPresent(first -> party.names().forEach(name -> jobs.put(name, known.getOrDefault(name, first))));
        }
        return jobs;
    }
}
