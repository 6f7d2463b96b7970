package dev.gcscache.goals.selection;

import dev.gcscache.goals.observe.Observation;
import dev.gcscache.goals.observe.Reads;
import dev.gcscache.inputs.Input;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds why a whole run might end otherwise than the part that {@code ran}. Each reason completes "because". */
record Doubts(Sharing ran, Observation seen, List<Recorded> skipped) {

    Optional<String> ofSharing() {
        return ran.objections.stream()
                .findFirst()
                .or(() -> shared().map(state -> "a class that ran shares " + state + " with one that was skipped"));
    }

    private Optional<String> shared() {
        BitSet touched = new BitSet();
        BitSet left = new BitSet();
        for (Turn turn : ran.turns()) {
            touched.or(turn.touches());
            left.or(turn.leaves());
        }
        return Stream.concat(
                        skipped.stream().flatMap(Recorded::leaves).filter(state -> ran.states.has(touched, state)),
                        ran.states
                                .textsOf(left)
                                .filter(state -> skipped.stream().anyMatch(one -> one.touches(state))))
                .findFirst()
                .map(Sharing::shown);
    }

    /** Any class might lean unseen on a state of a library. */
    Optional<String> ofFailure() {
        return skipped.stream()
                .filter(one -> seen.hasFailure())
                .flatMap(Recorded::leaves)
                .filter(state -> state.startsWith(Fork.GUESSED))
                .findFirst()
                .map(state -> "a class failed, and may lean on " + state + ", which a skipped one sets");
    }

    /** A test may write over a file that was there, and a program that it starts may make any. What a test makes is a state. */
    Optional<String> ofFiles(IdentityHashMap<Batch, BitSet> read, Reads reads, BatchStore store) {
        Set<String> made = seen.created()
                .flatMap(path -> Stream.of(path, path.getParent()))
                .map(reads::placeOf)
                .collect(Collectors.toSet());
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
                        .map(text ->
                                "a class that ran changed " + Input.read(text).shown() + ", which a skipped one reads");
            }
        }
        return Optional.empty();
    }
}
