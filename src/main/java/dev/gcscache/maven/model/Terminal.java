package dev.gcscache.maven.model;

import java.io.Console;

/** Tells a terminal from a pipe. */
final class Terminal {
    private Terminal() {}

    @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 have a console without a terminal, and they are asked.
    static boolean isPresent() {
        Console console = System.console();
        if (console == null || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }
}
