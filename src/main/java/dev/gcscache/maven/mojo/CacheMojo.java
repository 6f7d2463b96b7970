package dev.gcscache.maven.mojo;

import java.util.List;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that say which entry a cache goal is about. */
abstract class CacheMojo extends BaseMojo {
    /** Keeps one application's caches apart from others. Default: the module's artifactId. */
    @Parameter(property = "gcs-cache.app")
    @Nullable
    String app;

    /** The branch whose entry is read first, and the only one that is written. Default: unknown-branch; a pull request reads that, and writes one of its own. */
    @Parameter(property = "gcs-cache.branch")
    @Nullable
    String branch;

    /** Takes an unset branch from the CI service's variables, then from git. Default: false. */
    @Parameter(property = "gcs-cache.detectBranch")
    @Nullable
    String detectBranch;

    /** The name of the cache. Required. */
    @Parameter(property = "gcs-cache.cacheName")
    @Nullable
    String cacheName;

    /** Appends the operating system and the architecture to cacheName, and then -musl and -alpine where they apply. With false, native files of another platform are restored too. Default: one name, and such files are a miss. */
    @Parameter(property = "gcs-cache.perPlatform")
    @Nullable
    String perPlatform;

    /** What is cached, each as name:path or path; a path may be a single file, or a pattern that may match nothing. Default: store-fs stores the whole module, and load-fs restores the recorded paths. */
    @Parameter(property = "gcs-cache.directories")
    @Nullable
    List<String> directories;

    /** Maven-style patterns, relative to each directory, of what belongs to the cache. Default: everything. */
    @Parameter(property = "gcs-cache.includes")
    @Nullable
    List<String> includes;

    /** Maven-style patterns, relative to each directory, of what stays out of the cache. Default: nothing. */
    @Parameter(property = "gcs-cache.excludes")
    @Nullable
    List<String> excludes;

    /** One file that the content depends on. Alone, its MD5 is the checksum. */
    @Parameter(property = "gcs-cache.checksumFile")
    @Nullable
    String checksumFile;

    /** A text that the content depends on. Alone, it is the checksum. */
    @Parameter(property = "gcs-cache.checksumValue")
    @Nullable
    String checksumValue;

    /** Files, directories or patterns that the content depends on. Each must match something. */
    @Parameter(property = "gcs-cache.checksumFiles")
    @Nullable
    List<String> checksumFiles;

    /** Files, directories or patterns, relative to the module, whose content stays out of the key, such as a file with a time stamp. Default: nothing. */
    @Parameter(property = "gcs-cache.checksumExcludes")
    @Nullable
    List<String> checksumExcludes;

    /** Never writes to the store. Default: false. */
    @Parameter(property = "gcs-cache.readOnly")
    @Nullable
    String readOnly;

    /** The most that an entry may unpack to. Default: 100GiB. */
    @Parameter(property = "gcs-cache.maxSize")
    @Nullable
    String maxSize;

    /** A canned ACL for written objects, such as public-read, for a bucket without uniform access. */
    @Parameter(property = "gcs-cache.predefinedAcl")
    @Nullable
    String predefinedAcl;
}
