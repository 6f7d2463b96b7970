package dev.gcscache.maven.mojo;

import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters of the goals that store. */
abstract class WritingMojo extends CacheMojo {
    /** How content is stored: gzip, zstd (which the npm tool cannot read) or none (one object for each file). Default: gzip. */
    @Parameter(property = "gcs-cache.compression")
    @Nullable
    String compression;

    /** From 1 to 9 for gzip, and to 19 for zstd. Default: 4 for gzip, 3 for zstd. */
    @Parameter(property = "gcs-cache.compressionLevel")
    @Nullable
    String compressionLevel;

    /** The npm tool's spelling of compression=none. Default: false. */
    @Parameter(property = "gcs-cache.skipCompress")
    @Nullable
    String skipCompress;

    /**
     * How many versions the cache keeps on a branch, from 1 to 100. The least recently used goes first. With
     * compression=none it keeps one. Default: 10.
     */
    @Parameter(property = "gcs-cache.keepVersions")
    @Nullable
    String keepVersions;

    /** What to do about files that were in the directories before the work: delete them first, warn and store nothing if the work leaves one untouched, or keep them and store them too. Default: delete for executions and before a command whose result is stored, else warn. */
    @Parameter(property = "gcs-cache.leftovers")
    @Nullable
    String leftovers;

    /** Packs and uploads while the build goes on, and waits at its end. Default: true for cached-fs where the plugin has extensions set to true, else false. */
    @Parameter(property = "gcs-cache.storeInBackground")
    @Nullable
    String storeInBackground;
}
