package dev.gcscache.declared;

/** What becomes of files that were there before the work. */
public enum LeftoverPolicy {
    /** They stay, and a result beside which the work left one untouched is not stored. */
    WARN,
    DELETE,
    KEEP
}
