package dev.gcscache.declared;

/** What a miss does where no work follows. */
public enum OnMiss {
    IGNORE,
    WARN,
    FAIL
}
