package dev.gcscache.goals.results;

import dev.gcscache.report.GoalEvent;
import java.util.List;

/** A result that is whole and has the right key, but must not be used. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final GoalEvent.Cause cause;

    public Refused(GoalEvent.Cause cause, String detail) {
        super(detail, null, false, false);
        this.cause = cause;
    }

    public GoalEvent.Miss miss() {
        return new GoalEvent.Miss(cause, List.of(), String.valueOf(getMessage()));
    }
}
