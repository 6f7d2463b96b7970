package dev.gcscache.goals;

import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.report.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Explains a miss by the known run from which the fewest inputs have changed. Of equals, that is the checkout's own, or the latest. */
record ClosestRun(GoalSpec spec, ResultSearch search) {
    /** How many sets of reads are hashed only for this. */
    private static final int READINGS = 4;

    /** {@code declared} counts the changes that take no hashing to see. {@code rank} is its place among the runs. */
    private record Known(int rank, String source, Map<String, String> parts, int declared) {}

    private record Compared(Known run, List<InputChange> changes) {}

    private static final Comparator<Compared> CLOSER =
            Comparator.<Compared>comparingInt(one -> one.changes.size()).thenComparingInt(one -> one.run.rank);

    /** {@code own} are the parts of the checkout's last run. */
    Outcome.Miss explain(Map<String, String> own) {
        List<Known> runs = new ArrayList<>();
        add("", own, runs);
        search.histories()
                .forEach((store, histories) -> histories.stream()
                        .flatMap(history -> history.runs().stream())
                        .forEach(run -> add(store.name(), run.parts(), runs)));
        runs.sort(Comparator.comparingInt(Known::declared));
        List<Compared> differing = new ArrayList<>();
        int readings = 0;
        for (Known run : runs) {
            if (differing.stream().anyMatch(best -> run.declared > best.changes.size())
                    || (!search.hasRead(run.parts.keySet()) && ++readings > READINGS)) {
                continue;
            }
            List<InputChange> changes = InputChange.between(
                    run.parts, search.reading(run.parts.keySet()).key().shortParts());
            if (!changes.isEmpty()) {
                differing.add(new Compared(run, changes));
            } else if (search.isWithdrawn()) {
                return new Outcome.Miss(Outcome.Cause.WITHDRAWN, List.of());
            }
        }
        return differing.stream()
                .min(CLOSER)
                .map(best -> new Outcome.Miss(Outcome.Cause.CHANGED, best.changes, since(best.run)))
                .orElseGet(() -> new Outcome.Miss(
                        search.isWithdrawn() ? Outcome.Cause.WITHDRAWN : Outcome.Cause.NO_RESULT, List.of()));
    }

    private void add(String source, Map<String, String> parts, List<Known> runs) {
        if (!parts.isEmpty() && runs.stream().noneMatch(run -> run.parts.equals(parts))) {
            Map<String, String> declared = new HashMap<>(parts);
            declared.keySet().removeIf(name -> name.startsWith(Input.SEEN));
            runs.add(new Known(
                    runs.size(),
                    source,
                    parts,
                    InputChange.between(declared, spec.key().shortParts()).size()));
        }
    }

    /** A user takes the changes for those since the last build, unless told otherwise. */
    private static String since(Known run) {
        return run.rank == 0 ? "" : " since the closest run on " + run.source;
    }
}
