package dev.gcscache.report;

import dev.gcscache.session.BuildState;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Adds up the events of all three caches, in whichever class loader they arise, for the last lines of the log. */
public record BuildSummary(BuildState state) {
    /** By the name of a {@link Count}. */
    private static final BuildState.Topic<String, Long> COUNTS = new BuildState.Topic<>("summary counts");

    private static final BuildState.Topic<String, String> WRONG = new BuildState.Topic<>("summary wrong");
    private static final BuildState.Topic<String, String> LOOKUPS = new BuildState.Topic<>("summary look-ups");
    private static final BuildState.Topic<String, Boolean> STORED = new BuildState.Topic<>("summary stored");

    private enum Count {
        HITS,
        IN_PART,
        SHARED,
        MISSES,
        NOT_CACHED,
        VERIFIED,
        IN_BUCKET,
        AT_HOME,
        SAVED_NANOS,
        CACHE_HITS,
        CACHE_SAVED_NANOS
    }

    /** Goals with a rule share one line. */
    public Consumer<Outcome> ofGoal(String name) {
        return event -> {
            if (event instanceof Outcome.Hit hit) {
                add(Count.HITS, 1);
                add(Count.SAVED_NANOS, hit.saved().toNanos());
            } else if (event instanceof Outcome.Selected selected) {
                add(selected.ran() == 0 ? Count.HITS : Count.IN_PART, 1);
                add(Count.SAVED_NANOS, selected.saved().toNanos());
            } else if (event instanceof Outcome.Shared) {
                add(Count.SHARED, 1);
            } else if (event instanceof Outcome.Miss) {
                add(Count.MISSES, 1);
            } else if (event instanceof Outcome.NotCached refused && refused.level() != Outcome.Level.DEBUG) {
                add(Count.NOT_CACHED, 1);
            } else if (event instanceof Outcome.Stored stored) {
                add(stored.inBucket() ? Count.IN_BUCKET : Count.AT_HOME, 1);
            } else if (event instanceof Outcome.Verified result) {
                add(Count.VERIFIED, 1);
                if (!result.differences().isEmpty()) {
                    state.of(WRONG).put(name, name + " (" + Format.some(result.differences()) + ")");
                }
            }
        };
    }

    /** Any other cache has a line of its own. A forked lifecycle looks it up again, but the first time is what counts. */
    Consumer<Outcome> ofCache(String name) {
        return event -> {
            if (event instanceof Outcome.Hit hit && state.of(LOOKUPS).putIfAbsent(name, "hit" + hit.gain()) == null) {
                add(Count.CACHE_HITS, 1);
                add(Count.CACHE_SAVED_NANOS, hit.saved().toNanos());
            } else if (event instanceof Outcome.Miss) {
                state.of(LOOKUPS).putIfAbsent(name, "miss");
            } else if (event instanceof Outcome.Stored) {
                state.of(STORED).put(name, true);
            }
        };
    }

    private void add(Count count, long amount) {
        state.of(COUNTS).merge(count.name(), amount, Long::sum);
    }

    private long of(Count count) {
        return state.of(COUNTS).getOrDefault(count.name(), 0L);
    }

    /** The goals whose hit would have been wrong, each with what differs. */
    public List<String> wrong() {
        return state.of(WRONG).values().stream().sorted().toList();
    }

    /** Empty if nothing was looked up. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (of(Count.HITS)
                        + of(Count.IN_PART)
                        + of(Count.SHARED)
                        + of(Count.MISSES)
                        + of(Count.NOT_CACHED)
                        + of(Count.VERIFIED)
                > 0) {
            lines.add(goals());
        }
        SortedMap<String, String> caches = new TreeMap<>(state.of(LOOKUPS));
        caches.forEach((name, lookup) -> lines.add("Cache " + Text.printable(name) + ": " + lookup
                + (state.of(STORED).containsKey(name) ? "; stored" : lookup.equals("miss") ? "; not stored" : "")));
        if (!caches.isEmpty()) {
            lines.add("Total: " + of(Count.CACHE_HITS) + " of " + Format.count(caches.size(), "cache") + " hit"
                    + (of(Count.CACHE_SAVED_NANOS) == 0 ? "" : ", and " + gain(Count.CACHE_SAVED_NANOS)));
        }
        return lines;
    }

    private String goals() {
        return "Goals: "
                + (of(Count.VERIFIED) > 0
                        ? of(Count.VERIFIED) + " verified, " + wrong().size() + " of them wrong, "
                        : of(Count.HITS) + " hit, ")
                + unlessNone("", Count.IN_PART, " in part, ")
                + unlessNone("", Count.SHARED, " shared with other jobs, ")
                + of(Count.MISSES) + " missed" + unlessNone(", ", Count.NOT_CACHED, " not cached")
                + (of(Count.HITS) + of(Count.IN_PART) == 0 ? "" : "; " + gain(Count.SAVED_NANOS))
                + unlessNone("; stored ", Count.IN_BUCKET, " in the bucket")
                + unlessNone("; kept ", Count.AT_HOME, " on this machine") + ".";
    }

    private String unlessNone(String before, Count count, String after) {
        return of(count) == 0 ? "" : before + of(count) + after;
    }

    private String gain(Count nanos) {
        return (of(nanos) < 0 ? "cost " : "saved ")
                + Format.time(Duration.ofNanos(of(nanos)).abs());
    }
}
