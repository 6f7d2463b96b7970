package dev.gcscache.goals.results;

import dev.gcscache.files.FileTotals;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.Format;
import java.time.Duration;
import java.util.Optional;

/** Tells the results that take longer to fetch than to make. It goes by sizes where it can, so that a busy machine decides alike. */
public final class HitCost {
    /** A hit that is quicker than this is always taken, since the time of a quick goal is mostly noise. */
    private static final Duration NEGLIGIBLE = Duration.ofSeconds(2);

    /** A download may always take this long, so that a slow start does not end it. */
    private static final Duration TRIAL = Duration.ofSeconds(5);

    // Those of a quick machine on a quick line.
    private static final long UNPACKED_BYTES_PER_MILLI = 300_000;
    private static final long DOWNLOADED_BYTES_PER_MILLI = 100_000;
    private static final long FILES_PER_MILLI = 20;

    private HitCost() {}

    /** Why a hit would not pay. {@code download} is in bytes. */
    public static Optional<String> objection(ResultHeader result, long download) {
        FileTotals totals = result.totals();
        Duration hit = Duration.ofMillis(totals.bytes() / UNPACKED_BYTES_PER_MILLI
                + totals.files() / FILES_PER_MILLI
                + download / DOWNLOADED_BYTES_PER_MILLI);
        return hit.compareTo(NEGLIGIBLE) > 0 && hit.compareTo(result.work().took()) > 0
                ? Optional.of("a hit on " + totals + " would take about " + Format.time(hit) + ", and the goal takes "
                        + Format.time(result.work().took()))
                : Optional.empty();
    }

    /** Throws {@link Refused} once a download has taken longer than the goal. Ranges arrive in waves, so no forecast would hold. */
    static void checkDownload(ResultHeader result, Duration elapsed) {
        if (elapsed.compareTo(TRIAL) > 0 && elapsed.compareTo(result.work().took()) > 0) {
            throw new Refused(
                    Outcome.Cause.TOO_SLOW,
                    "its result has not arrived in " + Format.time(elapsed) + ", and the goal takes "
                            + Format.time(result.work().took()));
        }
    }
}
