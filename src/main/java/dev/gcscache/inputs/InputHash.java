package dev.gcscache.inputs;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.Links;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Path;

/** What a key takes from a file: its content and, since copies keep it, whether it is executable. */
public final class InputHash {
    private static final String EXECUTABLE = "+x";
    private static final int SHORT = 12;

    private InputHash() {}

    /** Follows links. For a file that is not executable, it is the plain SHA-256. */
    public static String of(Path file) throws IOException {
        return Hashes.hex("SHA-256", file) + (isExecutable(file) ? EXECUTABLE : "");
    }

    /** The same, but a link counts by where it leads. */
    public static String ofName(Path file) throws IOException {
        return Stat.of(file).kind() == TreeItem.Kind.SYMLINK ? "-> " + Links.target(file) : of(file);
    }

    static boolean isExecutable(Path file) throws IOException {
        return (Modes.get(file, false) & 0100) != 0;
    }

    /** Enough to tell which input has changed. */
    public static String shortened(String hash) {
        return hash.substring(0, SHORT) + (hash.endsWith(EXECUTABLE) ? EXECUTABLE : "");
    }

    public static String withoutMode(String hash) {
        return hash.endsWith(EXECUTABLE) ? hash.substring(0, hash.length() - EXECUTABLE.length()) : hash;
    }
}
