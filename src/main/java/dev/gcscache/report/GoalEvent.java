package dev.gcscache.report;

import dev.gcscache.files.FileTotals;
import dev.gcscache.inputs.InputChange;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the cache of goals has done with one execution. */
public sealed interface GoalEvent {
    /**
     * The goal was skipped.
     *
     * @param source where the result came from; null if the files were up to date
     * @param work how long the goal took when it was stored
     */
    record Hit(
            FileTotals totals,
            @Nullable String source,
            Duration elapsed,
            Duration work,
            List<String> warnings,
            String counts)
            implements GoalEvent {}

    /** The goal runs. {@code changes} are since its latest known result, and {@code detail} is a part of the cause's words. */
    record Miss(Cause cause, List<InputChange> changes, String detail) implements GoalEvent {
        public Miss(Cause cause, List<InputChange> changes) {
            this(cause, changes, "");
        }
    }

    /** Why a goal runs. */
    enum Cause {
        CHANGED,
        NO_RESULT,
        REFRESH,
        EXPIRED,
        WITHDRAWN,
        TOO_SLOW,
        /** The changes name files in its output that may be someone else's. */
        FILES_IN_THE_WAY
    }

    /** The goal runs without a look-up. */
    record NotCached(List<Obstacle> reasons) implements GoalEvent {}

    /** Its result has been kept on this machine, or has reached the bucket. */
    record Stored(boolean inBucket) implements GoalEvent {}

    /** It has run, but its result is of no use to another build. */
    record NotStored(List<Obstacle> reasons) implements GoalEvent {}

    /** It would have hit, and has run. {@code differences} are between the two results. */
    record Verified(List<String> differences) implements GoalEvent {}

    /** What was stored under its key counts no longer. */
    record Withdrawn() implements GoalEvent {}

    /** Its key, as short parts. For tests, a later one adds what they read. */
    record Keyed(Map<String, String> parts) implements GoalEvent {}

    /** Trouble after which the build goes on. */
    record Trouble(String message) implements GoalEvent {}
}
