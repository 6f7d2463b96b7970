package dev.gcscache.admin;

import dev.gcscache.entry.LastUsed;
import dev.gcscache.store.ObjectInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which versions {@code prune} deletes. With neither limit, it is all of them.
 *
 * @param budget for the size of all that stays
 */
public record Expiry(@Nullable Duration olderThan, @Nullable Long budget) {
    boolean hasLimit() {
        return olderThan != null || budget != null;
    }

    /** {@code versions} are their ids by their entry, the entry of the least recently used first. */
    record Choice(Map<ListedEntry, Set<String>> versions, List<ObjectInfo> results) {}

    Choice choose(List<ListedEntry> listed, List<ObjectInfo> ofGoals) {
        Instant now = Instant.now();
        Choice chosen = new Choice(new LinkedHashMap<>(), new ArrayList<>());
        long remaining = Figures.size(listed) + BranchResults.size(ofGoals);
        List<Candidate> candidates = Stream.concat(
                        listed.stream()
                                .flatMap(cache -> cache.rows().stream())
                                .map(row -> new Candidate(row.lastUsed(), () -> take(row, chosen))),
                        ofGoals.stream()
                                .map(result -> new Candidate(LastUsed.of(result), () -> {
                                    chosen.results.add(result);
                                    return result.size();
                                })))
                .sorted(Comparator.comparing(Candidate::lastUsed))
                .toList();
        for (Candidate candidate : candidates) {
            boolean idle =
                    olderThan != null && candidate.lastUsed.plus(olderThan).isBefore(now);
            if (idle || (budget != null && remaining > budget) || !hasLimit()) {
                remaining -= candidate.taker.getAsLong();
            }
        }
        return chosen;
    }

    /** {@code taker} adds it to the choice, and returns the size that this frees. */
    private record Candidate(Instant lastUsed, LongSupplier taker) {}

    private static long take(ListedVersion row, Choice chosen) {
        ListedEntry cache = row.cache();
        Set<String> ids = chosen.versions.computeIfAbsent(cache, key -> new LinkedHashSet<>());
        long before = cache.sizeWithout(ids);
        ids.add(row.id());
        // What has expired goes too, or it could become the latest.
        cache.rows().stream().filter(other -> !other.problem().isEmpty()).forEach(other -> ids.add(other.id()));
        return before - cache.sizeWithout(ids);
    }
}
