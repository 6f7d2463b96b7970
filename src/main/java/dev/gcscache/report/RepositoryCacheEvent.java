package dev.gcscache.report;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.FileTotals;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** What the cache of the Maven repository has done. */
public sealed interface RepositoryCacheEvent {
    /**
     * The end of a restore.
     *
     * @param sources the entries that hold any file
     * @param lost how many files had expired or were damaged
     */
    record Restored(List<Coordinates> sources, FileTotals totals, int lost, Duration elapsed)
            implements RepositoryCacheEvent {}

    /** The entry was written. {@code merged} are the files that moved to another layer. */
    record Stored(FileTotals added, FileTotals dropped, FileTotals merged, Duration elapsed)
            implements RepositoryCacheEvent {}

    /** The build has used nothing that the entry lacks. */
    record Unchanged(Duration elapsed) implements RepositoryCacheEvent {}

    /** The build may not store: because it was told so, or else because it is no CI build. */
    record ReadOnly(boolean byChoice) implements RepositoryCacheEvent {}

    /** {@code problem} is a clause. */
    record Unreadable(Coordinates entry, String problem) implements RepositoryCacheEvent {}

    /** Downloads that are not what their names say. */
    record Broken(List<Path> files) implements RepositoryCacheEvent {}

    /** A restore or a store has failed, and the build goes on. */
    record Trouble(String message, boolean inRestore) implements RepositoryCacheEvent {}
}
