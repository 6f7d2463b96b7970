package dev.gcscache.report;

import dev.gcscache.inputs.InputChange;
import dev.gcscache.machine.Reporter;
import dev.gcscache.report.Outcome.Level;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.function.Consumer;

/**
 * Words the events of one execution or one cache for the log.
 *
 * @param name the module and the goal, or the cache
 */
public record OutcomeLog(String name, Reporter reporter) implements Consumer<Outcome> {
    private static final int DIFFERENCES = 20;
    private static final int REASONS = 20;

    @Override
    public void accept(Outcome event) {
        if (event instanceof Outcome.Hit hit) {
            log(Level.INFO, hit.words() + hit.gain());
            if (!hit.counts().isEmpty()) {
                reporter.info(hit.counts());
            }
            hit.warnings().stream().flatMap(String::lines).forEach(line -> reporter.warn(line.replace("\t", "    ")));
        } else if (event instanceof Outcome.Miss miss) {
            log(miss.level(), words(miss));
        } else if (event instanceof Outcome.Selected selected) {
            log(Level.INFO, Text.printable(selected.words()));
            reporter.info(selected.counts());
        } else if (event instanceof Outcome.Shared shared) {
            log(Level.INFO, Text.printable(shared.words()));
        } else if (event instanceof Outcome.Refusal refusal) {
            refused(refusal);
        } else if (event instanceof Outcome.Stored stored && !stored.words().isEmpty()) {
            log(Level.INFO, stored.words());
        } else if (event instanceof Outcome.NeverHits vain) {
            log(vain.level(), vain.words());
        } else if (event instanceof Outcome.Verified verified) {
            verified(verified.differences());
        } else if (event instanceof Outcome.Withdrawn) {
            log(Level.INFO, "what earlier runs have stored is withdrawn");
        } else if (event instanceof Outcome.Note note) {
            log(Level.INFO, note.message());
        } else if (event instanceof Outcome.Trouble trouble) {
            log(Level.WARN, trouble.message());
        }
    }

    private void refused(Outcome.Refusal refusal) {
        String what = refusal instanceof Outcome.NotCached ? "not cached" : "not stored";
        List<Obstacle> reasons = refusal.reasons();
        for (int at = 0; at < Math.min(REASONS, reasons.size()); at++) {
            List<String> tests = reasons.get(at).tests();
            log(
                    refusal.level(),
                    what + (at == 0 ? ", because " : ", also because ")
                            + reasons.get(at).words() + (tests.isEmpty() ? "" : " (in " + Format.some(tests) + ")")
                            + ".");
        }
        if (reasons.size() > REASONS) {
            log(
                    refusal.level(),
                    what + " for " + Format.count(reasons.size() - REASONS, "more reason")
                            + ", which the report lists.");
        }
        refusal.allowance().ifPresent(rule -> {
            log(refusal.level(), rule.advice());
            reporter.info(rule.json());
        });
    }

    private void verified(List<String> differences) {
        if (differences.isEmpty()) {
            log(Level.INFO, "verified, a hit would have given the same");
        } else {
            List<String> first = differences.stream().limit(DIFFERENCES).toList();
            log(Level.WARN, "a hit would have been wrong: " + Format.some(first, differences.size()));
        }
    }

    public static String words(Outcome.Miss miss) {
        return switch (miss.cause()) {
            case CHANGED -> "miss, " + changes(miss.changes()) + miss.detail();
            case NO_RESULT -> "miss, no earlier result";
            case REFRESH, RERUN -> "runs, because " + miss.cause().reason;
            case ALL_CLASSES -> "runs all test classes, because " + Text.printable(miss.detail());
            case EXPIRED -> "miss, its pass has expired: " + miss.detail();
            case WITHDRAWN -> "miss, its result was withdrawn, since a later run did not confirm it";
            case TOO_SLOW -> "miss, " + miss.detail();
            case NO_ENTRY -> miss.detail();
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

    private void log(Level level, String text) {
        if (level == Level.DEBUG) {
            reporter.debug(name + ": " + text);
        } else {
            reporter.log(level == Level.WARN, name + ": " + text);
        }
    }
}
