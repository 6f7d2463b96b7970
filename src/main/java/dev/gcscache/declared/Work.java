package dev.gcscache.declared;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.FileTotals;
import dev.gcscache.inputs.Directory;
import dev.gcscache.report.MissReason;
import dev.gcscache.report.Outcome;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a hit stands in for. The defaults are those of work whose whole result is its files. */
public interface Work {
    /** For a goal that only loads or only stores. */
    Work UNKNOWN = new Work() {};

    /** What tells its result from that of other work with the same inputs, by the name that a miss gives each part. */
    default Map<String, String> parts() {
        return Map.of();
    }

    /** The parts that {@code checksumIgnores} leaves out. */
    default Set<String> ignored() {
        return Set.of();
    }

    /** The parts that could hold a password. */
    default Set<String> freeText() {
        return Set.of();
    }

    /** What follows when the cache cannot be read. */
    default Outcome.Consequence withoutCache() {
        return Outcome.Consequence.MISS;
    }

    /** Why a version cannot stand in for it, whatever its parts. */
    default Optional<MissReason> objection(WorkDone stored) {
        return Optional.empty();
    }

    /** The same, for what shows only when the version's files are there. */
    default Optional<MissReason> objectionOnceRestored(WorkDone stored) {
        return Optional.empty();
    }

    /** The failure of a store that does not find a directory. */
    default CacheException lacking(Directory directory) {
        return ConfigException.invalid(
                "directories",
                directory.name(),
                "cannot be stored: there is no directory or file at " + directory.path()
                        + ". Correct the path, or store after the step that makes it. A pattern, such as"
                        + " packages/*/node_modules, may match nothing.");
    }

    /** Throws if a result of this size must not be stored. */
    default void checkResult(FileTotals totals) {}
}
