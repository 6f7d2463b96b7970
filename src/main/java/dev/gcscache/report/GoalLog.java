package dev.gcscache.report;

import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.Format;
import java.util.List;
import java.util.function.Consumer;

/**
 * Words the events of one execution for the log.
 *
 * @param name the module and the goal
 */
public record GoalLog(String name, Reporter reporter) implements Consumer<GoalEvent> {
    @Override
    public void accept(GoalEvent event) {
        if (event instanceof GoalEvent.Hit hit) {
            info("hit, "
                    + (hit.source() == null
                            ? "up to date, " + hit.totals()
                            : "restored " + hit.totals() + " from " + hit.source())
                    + CacheLog.gain(hit.work(), hit.work().minus(hit.elapsed())));
            if (!hit.counts().isEmpty()) {
                reporter.info(hit.counts());
            }
            hit.warnings().stream().flatMap(String::lines).forEach(line -> reporter.warn(line.replace("\t", "    ")));
        } else if (event instanceof GoalEvent.Miss miss) {
            info(words(miss));
        } else if (event instanceof GoalEvent.NotCached refused) {
            obstacle("not cached", refused.reasons());
        } else if (event instanceof GoalEvent.NotStored refused) {
            obstacle("not stored", refused.reasons());
        } else if (event instanceof GoalEvent.Verified verified) {
            reporter.log(
                    !verified.differences().isEmpty(),
                    name + ": "
                            + (verified.differences().isEmpty()
                                    ? "verified, a hit would have given the same"
                                    : "a hit would have been wrong: "
                                            + Format.some(
                                                    verified.differences()
                                                            .subList(
                                                                    0,
                                                                    Math.min(
                                                                            20,
                                                                            verified.differences()
                                                                                    .size())),
                                                    verified.differences().size())));
        } else if (event instanceof GoalEvent.Withdrawn) {
            info("what earlier runs have stored is withdrawn");
        } else if (event instanceof GoalEvent.Trouble trouble) {
            reporter.warn(name + ": " + trouble.message());
        }
    }

    public static String words(GoalEvent.Miss miss) {
        return switch (miss.cause()) {
            case CHANGED -> "miss, " + changes(miss.changes());
            case NO_RESULT -> "miss, no earlier result";
            case REFRESH -> "runs, because goals is refresh";
            case EXPIRED -> "miss, its pass has expired: " + miss.detail();
            case WITHDRAWN -> "miss, its result was withdrawn, since a later run did not confirm it";
            case TOO_SLOW -> "miss, " + miss.detail();
            case FILES_IN_THE_WAY ->
                "miss, its output holds "
                        + Format.some(
                                miss.changes().stream().map(InputChange::name).toList())
                        + ", which it may not have made";
        };
    }

    public static String changes(List<InputChange> changes) {
        return Format.some(changes.stream().map(MissWording::of).toList());
    }

    private void obstacle(String what, List<Obstacle> reasons) {
        String line = what + ", because " + Obstacle.words(reasons) + ".";
        if (Obstacle.areTrivial(reasons)) {
            reporter.debug(name + ": " + line);
        } else {
            info(line);
        }
    }

    private void info(String text) {
        reporter.info(name + ": " + text);
    }
}
