package dev.gcscache.files.restore;

/** What happens to local files that the entry does not have. */
public enum RestoreMode {
    /** They are deleted, unless the patterns keep them out of the cache. */
    REPLACE,
    /** They stay. */
    MERGE
}
