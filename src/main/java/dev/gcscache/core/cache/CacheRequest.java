package dev.gcscache.core.cache;

import dev.gcscache.core.archive.Compression;
import dev.gcscache.core.failure.CacheException;
import dev.gcscache.core.failure.ConfigException;
import dev.gcscache.core.files.restore.RestoreMode;
import dev.gcscache.core.key.ChecksumInputs;
import dev.gcscache.core.places.ModuleLayout;
import dev.gcscache.core.session.StoreConfig;
import dev.gcscache.core.summary.CacheEvent;
import dev.gcscache.core.summary.CacheSubject;

/** Everything that the parameters of a cache goal say. */
public record CacheRequest(
        StoreConfig store,
        CacheSpec cache,
        ModuleLayout layout,
        ChecksumInputs inputs,
        Restoring restoring,
        Storing storing,
        LeftoverPolicy leftovers,
        OnMiss onMiss,
        boolean failOnError) {
    /**
     * How a look-up leaves the directories.
     *
     * @param stale allows a warm start
     * @param clearsToStore whether a miss deletes the leftovers where the work's result will be stored
     * @param anyPlatform whether another platform's native files are wanted too
     */
    public record Restoring(RestoreMode mode, boolean stale, boolean clearsToStore, boolean anyPlatform) {}

    /** {@code keep} is the number of versions. */
    public record Storing(Compression compression, int level, int keep, boolean inBackground) {}

    public CacheSubject subject() {
        return new CacheSubject(cache.label(), store.location(), cache.own(), cache.selection());
    }

    /** Gives the event for trouble after which the build goes on, and throws any other. */
    public CacheEvent tolerate(CacheException trouble, CacheEvent.Consequence consequence) {
        if (failOnError || trouble instanceof ConfigException) {
            throw trouble;
        }
        return new CacheEvent.Trouble(String.valueOf(trouble.getMessage()), consequence);
    }
}
