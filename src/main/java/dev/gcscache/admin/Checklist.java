package dev.gcscache.admin;

import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Prints the doctor's findings, and counts those that stop the configured use. */
final class Checklist {
    private final Reporter reporter;
    private final List<String> failed = new ArrayList<>();

    private boolean doubtful;

    Checklist(Reporter reporter) {
        this.reporter = reporter;
    }

    void ok(String topic, String finding) {
        reporter.info("[ok]   " + topic + ": " + finding);
    }

    /** Neither good nor bad, or not to be seen by this identity. */
    void note(String topic, String finding) {
        reporter.info("[note] " + topic + ": " + finding);
    }

    void warn(String topic, String finding) {
        reporter.warn("[warn] " + topic + ": " + finding);
    }

    /** A check on which the configured use depends, and which has no answer. */
    void doubt(String topic, String finding) {
        doubtful = true;
        warn(topic, finding);
    }

    void fail(String topic, String finding) {
        failed.add(topic);
        reporter.warn("[FAIL] " + topic + ": " + finding);
    }

    /** Runs a check that fails by an exception, and tells whether it passed. */
    boolean attempt(String topic, Supplier<String> check) {
        try {
            ok(topic, check.get());
            return true;
        } catch (CacheException e) {
            fail(topic, String.valueOf(e.getMessage()));
            return false;
        }
    }

    /** Gives the verdict, by an exception if a check has failed. */
    void conclude() {
        if (!failed.isEmpty()) {
            throw new CacheException(
                    "The cache cannot work as configured. See the fix above for: " + String.join(", ", failed) + ".");
        }
        reporter.info(doubtful ? "No check failed, but not all could be made." : "The cache can work as configured.");
    }
}
