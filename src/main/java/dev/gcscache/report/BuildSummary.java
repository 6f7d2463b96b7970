package dev.gcscache.report;

import dev.gcscache.session.BuildState;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** What each cache of a build came to. A forked lifecycle looks a cache up again, but the first time is what counts. */
public record BuildSummary(BuildState state) {
    private static final BuildState.Topic<String, Boolean> HIT = new BuildState.Topic<>("summary hit");
    private static final BuildState.Topic<String, String> GAIN = new BuildState.Topic<>("summary gain");
    private static final BuildState.Topic<String, Duration> SAVED = new BuildState.Topic<>("summary saved");
    private static final BuildState.Topic<String, Boolean> STORED = new BuildState.Topic<>("summary stored");

    void note(String cache, Outcome event) {
        if (event instanceof Outcome.Hit hit && state.of(HIT).putIfAbsent(cache, true) == null) {
            state.of(GAIN).put(cache, hit.gain());
            state.of(SAVED).put(cache, hit.saved());
        } else if (event instanceof Outcome.Miss) {
            state.of(HIT).putIfAbsent(cache, false);
        } else if (event instanceof Outcome.Stored) {
            state.of(STORED).put(cache, true);
        }
    }

    /** A line for each cache, and the total. Empty if no cache was looked up. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        new TreeMap<>(state.of(HIT)).forEach((cache, hit) -> lines.add(line(cache, hit)));
        if (!lines.isEmpty()) {
            Duration saved = state.of(SAVED).values().stream().reduce(Duration.ZERO, Duration::plus);
            lines.add("Total: " + state.of(SAVED).size() + " of " + Format.count(lines.size(), "cache") + " hit, and "
                    + (saved.isNegative() ? "cost " : "saved ") + Format.time(saved.abs()));
        }
        return lines;
    }

    private String line(String cache, boolean hit) {
        String gain = state.of(GAIN).getOrDefault(cache, "");
        return "Cache " + Text.printable(cache) + ": " + (hit ? "hit" + gain : "miss")
                + (state.of(STORED).containsKey(cache) ? "; stored" : hit ? "" : "; not stored");
    }
}
