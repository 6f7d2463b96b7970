package dev.gcscache.goals.results;

import dev.gcscache.report.Outcome;
import java.util.List;

/** A result that is whole and has the right key, but must not be used. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Outcome.Cause cause;

    public Refused(Outcome.Cause cause, String detail) {
        super(detail, null, false, false);
        this.cause = cause;
    }

    public Outcome.Miss miss() {
        return new Outcome.Miss(cause, List.of(), String.valueOf(getMessage()));
    }
}
