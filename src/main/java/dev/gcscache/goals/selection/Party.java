package dev.gcscache.goals.selection;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Test classes that one job has to run together.
 *
 * @param millis how long they are expected to take
 * @param isForLastJob whether they are known not to be storable
 */
record Party(SortedSet<String> names, long millis, boolean isForLastJob) {

    /** For a class where no other's time is known. */
    private static final long GUESS = 1000;

    /** What each class costs beyond its recorded time, so that quick ones are spread too. */
    private static final long OVERHEAD = 10;

    /** Joins the classes by what their {@code latest} runs shared. One that has never run counts as an average one. */
    static List<Party> of(Set<String> names, Map<String, Recorded> latest, boolean areOneUnit, boolean areIndependent) {
        Map<String, SortedSet<String>> parties = new TreeMap<>();
        names.forEach(name -> parties.put(name, new TreeSet<>(Set.of(name))));
        IdentityHashMap<Group, Recorded> groups = new IdentityHashMap<>();
        Map<String, Long> millis = new HashMap<>();
        names.forEach(name -> Optional.ofNullable(latest.get(name)).ifPresent(one -> {
            groups.put(one.group(), one);
            millis.put(name, one.group().millisOf(name));
        }));
        if (areOneUnit || groups.keySet().stream().anyMatch(Group::isOfOneUnit)) {
            join(names.stream(), parties);
        } else if (!areIndependent) {
            groups.keySet().forEach(group -> join(group.names(), parties));
            for (List<Recorded> sharers :
                    Recorded.sharers(groups.values(), one -> one).values()) {
                join(sharers.stream().flatMap(one -> one.group().names()), parties);
            }
        }
        long usual = (long)
                millis.values().stream().mapToLong(time -> time).average().orElse(GUESS);
        return parties.entrySet().stream()
                .filter(party -> party.getKey().equals(party.getValue().first()))
                .map(Map.Entry::getValue)
                .map(party -> new Party(
                        party,
                        party.stream()
                                .mapToLong(name -> OVERHEAD + millis.getOrDefault(name, usual))
                                .sum(),
                        party.stream()
                                .anyMatch(name -> Stream.ofNullable(latest.get(name))
                                        .map(Recorded::group)
                                        .anyMatch(group ->
                                                group.isForLastJob() && (!areIndependent || group.isCausedBy(name))))))
                .toList();
    }

    private static void join(Stream<String> names, Map<String, SortedSet<String>> parties) {
        SortedSet<String> all = new TreeSet<>();
        for (String name : names.filter(parties::containsKey).toList()) {
            if (!all.contains(name)) {
                all.addAll(requireNonNull(parties.get(name)));
            }
        }
        all.forEach(name -> parties.put(name, all));
    }
}
