package dev.gcscache.core.key;

/** How one input of a checksum differs from what it was. */
public record InputChange(String name, Kind kind) {
    /** The ways to differ. */
    public enum Kind {
        NEW,
        GONE,
        CHANGED,
        /** Its content is the same now, but may have been another in between. */
        REWRITTEN,
        LINE_ENDS,
        MODE
    }
}
