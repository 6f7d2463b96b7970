package dev.gcscache.report;

import dev.gcscache.archive.Compression;
import dev.gcscache.entry.Published;
import dev.gcscache.files.FileTotals;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.inputs.Objection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** What a cache of directories has done or found. The flow reports these, and knows nothing of their readers. */
public sealed interface CacheEvent {
    /** {@code work} is how long the work would have taken; zero where the hit skips none, or that is not known. */
    record Hit(Lookup.Hit found, Duration elapsed, Duration work) implements CacheEvent {
        /** Negative where the work would have been faster. */
        Duration saved() {
            return work.isZero() ? work : work.minus(elapsed);
        }
    }

    /** A look-up found no version that would do. */
    record Miss(Lookup.Miss found, Duration elapsed, Severity severity) implements CacheEvent {}

    /** How much a miss matters to the user. */
    enum Severity {
        ORDINARY,
        UNWANTED,
        /** The build fails with it. */
        FATAL
    }

    /** A store goes on in the background. */
    record Storing(FileTotals totals) implements CacheEvent {}

    /** {@code size} is that of the archives. */
    record Stored(Published.Status status, FileTotals totals, Compression compression, long size, Duration elapsed)
            implements CacheEvent {}

    /** Trouble that does not fail the build. */
    record Trouble(String message, Consequence consequence) implements CacheEvent {}

    /** What follows from trouble. */
    enum Consequence {
        COMMAND_RUNS,
        EXECUTIONS_RUN,
        MISS,
        LEFTOVERS_STAY,
        NOT_STORED
    }

    /** The result was not stored, since no hit could stand in for an execution. */
    record NotReplayable(Objection objection) implements CacheEvent {}

    /** The result was not stored, since inputs changed while the work ran. */
    record InputsChanged(List<InputChange> changes) implements CacheEvent {}

    /**
     * The result was not stored, since files that the work left untouched may or may not belong to it.
     *
     * @param deletable whether {@code leftovers=delete} would have cleared them
     */
    record Untouched(List<Path> first, long count, boolean deletable) implements CacheEvent {}

    /** Another plugin changed {@code what} before a cached step had its turn. */
    record Interference(String step, String what, boolean afterHit, boolean stepRepeats) implements CacheEvent {}

    /** Something that needs no more than a name to be told. {@code subject} is empty where it needs none. */
    record Notice(Kind kind, String subject) implements CacheEvent {
        /** The kinds of notice. */
        public enum Kind {
            DEFAULT_STORE,
            HAD_HIT,
            READ_ONLY,
            OFFLINE,
            NOTHING_CHANGED,
            /** Names an execution. */
            SKIPPED,
            /** These three name a file, relative to the module. */
            DELETED_BY_WORK,
            SOURCES_LEFT_OUT,
            ONLY_SOURCES,
            /** Names a file. */
            BROKEN_DOWNLOAD,
            /** Names the other module. */
            SHARED_ENTRY,
            /** Names a content. */
            OUTSIDE_MODULE
        }

        public Notice(Kind kind) {
            this(kind, "");
        }
    }
}
