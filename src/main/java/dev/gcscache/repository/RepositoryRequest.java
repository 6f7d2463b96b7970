package dev.gcscache.repository;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.Selection;
import dev.gcscache.session.StoreConfig;
import java.time.Duration;
import java.util.List;

/**
 * The settings of the repository cache.
 *
 * @param entries to read, in order; the first is the only one that is written
 * @param selection which paths of the repository take part
 * @param includes names the files that plugins write themselves; none without patterns
 */
public record RepositoryRequest(
        StoreConfig store,
        List<Coordinates> entries,
        Selection selection,
        Selection includes,
        Duration expireAfter,
        Writing writing,
        boolean failOnError) {
    /** Whether the build stores. */
    public enum Writing {
        ON,
        READ_ONLY,
        NOT_ON_CI
    }
}
