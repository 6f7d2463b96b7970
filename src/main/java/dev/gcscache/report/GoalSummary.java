package dev.gcscache.report;

import dev.gcscache.text.Format;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** Adds up the events of all goals of a build. */
public final class GoalSummary {
    private final SortedSet<String> wrong = new TreeSet<>();
    private int hits;
    private int misses;
    private int notCached;
    private int verified;
    private int inBucket;
    private int local;
    private Duration saved = Duration.ZERO;

    public synchronized void note(String goal, Outcome event) {
        if (event instanceof Outcome.Hit hit) {
            hits++;
            saved = saved.plus(hit.saved());
        } else if (event instanceof Outcome.Miss) {
            misses++;
        } else if (event instanceof Outcome.NotCached refused && refused.level() != Outcome.Level.DEBUG) {
            notCached++;
        } else if (event instanceof Outcome.Stored stored) {
            inBucket += stored.inBucket() ? 1 : 0;
            local += stored.inBucket() ? 0 : 1;
        } else if (event instanceof Outcome.Verified result) {
            verified++;
            if (!result.differences().isEmpty()) {
                wrong.add(goal + " (" + Format.some(result.differences()) + ")");
            }
        }
    }

    /** The goals whose hit would have been wrong, each with what differs. */
    public synchronized List<String> wrong() {
        return List.copyOf(wrong);
    }

    /** Empty if the build reached no goal that has a rule. */
    public synchronized Optional<String> line() {
        if (hits + misses + notCached + verified == 0) {
            return Optional.empty();
        }
        return Optional.of("Goals: "
                + (verified > 0 ? verified + " verified, " + wrong.size() + " of them wrong, " : hits + " hit, ")
                + misses + " missed" + (notCached == 0 ? "" : ", " + notCached + " not cached")
                + (hits == 0 ? "" : "; " + (saved.isNegative() ? "cost " : "saved ") + Format.time(saved.abs()))
                + (inBucket == 0 ? "" : "; stored " + inBucket + " in the bucket")
                + (local == 0 ? "" : "; kept " + local + " on this machine") + ".");
    }
}
