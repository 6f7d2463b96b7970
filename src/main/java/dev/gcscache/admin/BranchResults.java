package dev.gcscache.admin;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.Format;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The results of goals that one branch has, as a listing showed them. */
record BranchResults(String branch, List<ObjectInfo> objects) {
    /** What {@code cacheName} and the table call them. */
    static final String NAME = "goals";

    static List<ObjectInfo> all(List<BranchResults> branches) {
        return branches.stream().flatMap(branch -> branch.objects.stream()).toList();
    }

    static long size(List<ObjectInfo> objects) {
        return objects.stream().mapToLong(ObjectInfo::size).sum();
    }

    static long count(List<ObjectInfo> objects) {
        return objects.stream()
                .filter(object -> Coordinates.isGoalResult(object.name()))
                .count();
    }

    /** Continues a total. Empty where there are none. */
    static String total(List<ObjectInfo> objects) {
        return objects.isEmpty()
                ? ""
                : ", and " + Format.count(count(objects), "result") + " of goals, " + Format.bytes(size(objects));
    }

    Instant latest(Function<ObjectInfo, Instant> time) {
        return objects.stream().map(time).max(Comparator.naturalOrder()).orElseThrow();
    }
}
