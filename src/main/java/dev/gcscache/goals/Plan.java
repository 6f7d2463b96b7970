package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.report.Outcome;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What is to become of an execution. */
sealed interface Plan {
    /** It has come before in this build, and has nothing to do but to repeat its effects. */
    record Repeat(ResultHeader result) implements Plan {}

    /** It has come before in this build, and what other goals have since done to its files must stay. */
    record RunAgain() implements Plan {}

    /** Its files are in place. */
    record UpToDate(Unit unit, ResultHeader result, String source) implements Plan {}

    record Restore(FoundResult found) implements Plan {}

    /** It would hit, and runs for comparison. */
    record Verify(FoundResult found) implements Plan {}

    /**
     * It runs, and is stored.
     *
     * @param replaces whether its result takes the place of one that is there
     * @param doubted a stored result that it runs in spite of
     */
    record Run(Outcome.Miss why, boolean replaces, @Nullable Doubted doubted) implements Plan {

        /** Whether stored runs may answer for a part of it. */
        boolean mayReuse() {
            return doubted == null && (why.cause() == Outcome.Cause.CHANGED || why.cause() == Outcome.Cause.NO_RESULT);
        }
    }

    /**
     * A stored result that is withdrawn if the goal fails.
     *
     * @param made its time, by another machine's clock
     * @param mustBeReplaced whether it is also withdrawn if the run gives no result
     */
    record Doubted(GoalKey key, Instant made, boolean mustBeReplaced) {}
}
