package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.inputs.ChecksumInputs;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.report.CacheSubject;
import dev.gcscache.report.Outcome;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;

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
    public Outcome tolerate(CacheException trouble, Outcome.Consequence consequence) {
        if (failOnError || trouble instanceof ConfigException) {
            throw trouble;
        }
        return new Outcome.Trouble(String.valueOf(trouble.getMessage()), consequence);
    }
}
