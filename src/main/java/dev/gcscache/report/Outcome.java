package dev.gcscache.report;

import dev.gcscache.files.FileTotals;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.text.Format;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What any of the three caches has done or found. Their flows report these, and know nothing of the readers. */
public sealed interface Outcome {
    /** How much the user needs to hear of an event. */
    enum Level {
        DEBUG,
        INFO,
        WARN
    }

    /**
     * A stored result was used.
     *
     * @param work how long the work took when it was stored; zero where the hit skips none, or that is not known
     * @param warnings and {@code counts} are what the work said then
     */
    record Hit(String words, Duration elapsed, Duration work, List<String> warnings, String counts) implements Outcome {
        /** {@code source} is where the result came from; null if the files were up to date. */
        public Hit(
                FileTotals totals,
                @Nullable String source,
                Duration elapsed,
                Duration work,
                List<String> warnings,
                String counts) {
            this(
                    source == null ? "hit, up to date, " + totals : "hit, restored " + totals + " from " + source,
                    elapsed,
                    work,
                    warnings,
                    counts);
        }

        /** Negative where the work would have been faster. */
        Duration saved() {
            return work.isZero() ? work : work.minus(elapsed);
        }

        String gain() {
            if (work.isZero()) {
                return "";
            }
            return saved().isNegative()
                    ? "; the work takes only " + Format.time(work)
                    : "; saved " + Format.time(saved());
        }
    }

    /** The work runs. {@code changes} are since its closest known run, and {@code detail} is a part of the cause's words. */
    record Miss(Cause cause, List<InputChange> changes, String detail, Level level) implements Outcome {
        public Miss(Cause cause, List<InputChange> changes, String detail) {
            this(cause, changes, detail, Level.INFO);
        }

        public Miss(Cause cause, List<InputChange> changes) {
            this(cause, changes, "");
        }
    }

    /**
     * Stored runs have answered for some test classes.
     *
     * @param because why the others have run
     * @param tests and {@code ignored} are the counts of the skipped classes
     */
    record Selected(int ran, int skipped, String because, Duration saved, long tests, long ignored) implements Outcome {

        String words() {
            return "ran " + ran + " of " + (ran + skipped) + " test classes"
                    + (ran == 0 ? "" : ", because " + because)
                    + (saved.isNegative() ? "" : "; saved " + Format.time(saved));
        }

        String counts() {
            return "Tests reused: " + tests + ", Failures: 0, Errors: 0, Skipped: " + ignored;
        }
    }

    /** A shard has left some of the work to other jobs, or all of it. */
    record Shared(boolean hasRun, String words) implements Outcome {
        public static Shared left(String because) {
            return new Shared(false, "left to the last job, because " + because);
        }
    }

    /** By the name of each test class, what has become of it. */
    record Classes(Map<String, String> fates) implements Outcome {

        /** {@code job} is the shard that ran it, or nothing. */
        public static String reused(String job) {
            return job.isEmpty() ? "reused" : "reused from " + job;
        }
    }

    /** Why the work runs. */
    enum Cause {
        CHANGED("an input has changed"),
        NO_RESULT("it has no earlier result"),
        REFRESH("goals is refresh"),
        RERUN("goals.rerun names it"),
        /** Some test classes would have done, but for what the detail says. */
        ALL_CLASSES("a part of its test classes could not stand for all"),
        EXPIRED("its pass has expired"),
        WITHDRAWN("its result was withdrawn"),
        TOO_SLOW("a hit would be slower"),
        /** The changes name files in its output that may be someone else's. */
        FILES_IN_THE_WAY("its output holds files that it may not have made"),
        /** No branch has an entry that would do. The detail is all that there is to say. */
        NO_ENTRY("its cache has no entry that fits");

        /** Without details, so that goals can be added up by it. It completes "because". */
        public final String reason;

        Cause(String reason) {
            this.reason = reason;
        }
    }

    /** Something keeps the work out of the cache. */
    sealed interface Refusal extends Outcome {
        List<Obstacle> reasons();

        Optional<Allowance> allowance();

        Level level();
    }

    /** The work runs without a look-up. */
    record NotCached(List<Obstacle> reasons, Optional<Allowance> allowance, Level level) implements Refusal {
        /** {@code id} is that of the execution, as a rule names it. */
        public NotCached(String id, List<Obstacle> reasons) {
            this(Obstacle.distinct(reasons), allowanceOf(id, reasons), levelOf(reasons));
        }
    }

    /** Its result has been kept on this machine, or has reached the bucket. Empty {@code words} leave it to the summary. */
    record Stored(boolean inBucket, String words) implements Outcome {
        public Stored(boolean inBucket) {
            this(inBucket, "");
        }
    }

    /** It has run, but its result is not kept. */
    record NotStored(List<Obstacle> reasons, Optional<Allowance> allowance, Level level) implements Refusal {
        public NotStored(String id, List<Obstacle> reasons) {
            this(Obstacle.distinct(reasons), allowanceOf(id, reasons), levelOf(reasons));
        }

        /** {@code reason} completes "because", and has no last full stop. */
        public NotStored(String reason, Level level) {
            this(List.of(new Obstacle(Obstacle.Kind.CONDITION, reason)), Optional.empty(), level);
        }
    }

    /** It is stored in vain, because the {@code inputs} have a new value in each build. {@code remedy} is a sentence. */
    record NeverHits(String inputs, String remedy, Level level) implements Outcome {
        String words() {
            return "it is stored in each build and never hits, because " + reason() + ". " + remedy;
        }

        String reason() {
            return "each build has changed " + inputs;
        }
    }

    /** It would have hit, and has run. {@code differences} are between the two results. */
    record Verified(List<String> differences) implements Outcome {}

    /** What was stored under its key counts no longer. */
    record Withdrawn() implements Outcome {}

    /** Its key, as short parts. For tests, a later one adds what they read. */
    record Keyed(Map<String, String> parts) implements Outcome {}

    /** A step that changes no outcome. */
    record Note(String message) implements Outcome {}

    /** Trouble after which the build goes on. */
    record Trouble(String message) implements Outcome {
        public Trouble(String message, Consequence consequence) {
            this(message + " " + consequence.words);
        }
    }

    /** What follows from trouble. */
    enum Consequence {
        COMMAND_RUNS("Running the command without the cache."),
        EXECUTIONS_RUN("Running the executions without the cache."),
        BUILD_GOES_ON("The build goes on without it."),
        MISS("This counts as a miss."),
        LEFTOVERS_STAY("They stay."),
        NOT_STORED("Nothing was stored.");

        private final String words;

        Consequence(String words) {
            this.words = words;
        }
    }

    /** A cache that does not store, as the user would expect. */
    static Outcome notStored(String reason) {
        return new NotStored(reason, Level.INFO);
    }

    /** A cache that does not store until the user does something. */
    static Outcome cannotStore(String reason) {
        return new NotStored(reason, Level.WARN);
    }

    private static Optional<Allowance> allowanceOf(String id, List<Obstacle> reasons) {
        return Obstacle.areTrivial(reasons) ? Optional.empty() : Allowance.of(id, reasons);
    }

    private static Level levelOf(List<Obstacle> reasons) {
        return Obstacle.areTrivial(reasons) ? Level.DEBUG : Level.INFO;
    }
}
