package dev.gcscache.goals.selection;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** A group with the batch that holds its tables. */
record Recorded(Group group, Batch batch) {

    Stream<String> leaves() {
        return batch.states().textsOf(group.leaves());
    }

    boolean touches(String state) {
        return batch.states().has(group.touches(), state);
    }

    /** For each state that one of them leaves and one looks at, all that do either. */
    static <T> SortedMap<String, List<T>> sharers(Collection<T> all, Function<T, Recorded> record) {
        SortedMap<String, List<T>> sharers = new TreeMap<>();
        all.forEach(one -> record.apply(one)
                .leaves()
                .forEach(state ->
                        sharers.computeIfAbsent(state, key -> new ArrayList<>()).add(one)));
        sharers.entrySet()
                .removeIf(state -> !state.getValue()
                        .addAll(all.stream()
                                .filter(one -> record.apply(one).touches(state.getKey()))
                                .toList()));
        return sharers;
    }
}
