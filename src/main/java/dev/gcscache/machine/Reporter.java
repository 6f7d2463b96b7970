package dev.gcscache.machine;

/** Where the core's messages go. Implementations are thread-safe. */
public interface Reporter {
    void debug(String message);

    void info(String message);

    void warn(String message);

    /** A warning or an ordinary line. */
    default void log(boolean warning, String message) {
        if (warning) {
            warn(message);
        } else {
            info(message);
        }
    }

    /** A line of another program's output, to be shown as it is. */
    default void output(String line) {
        info(line);
    }

    /** Called several times a second during long work; the implementation decides how much of it to show. */
    default void progress(String message) {}

    /** The work that reported progress is over. */
    default void endProgress() {}

    /** Whether the build is waiting for the work that reports here. */
    default boolean isAwaited() {
        return true;
    }
}
