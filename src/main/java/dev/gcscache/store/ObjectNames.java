package dev.gcscache.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import org.jspecify.annotations.Nullable;

/** Rules for the names of objects. */
public final class ObjectNames {
    private static final int MAX_BYTES = 1024;
    private static final int MAX_PART_BYTES = 512;
    private static final int MAX_LEVELS = 50;

    private ObjectNames() {}

    /** Returns a parameter's value if it can be part of an object's name, for us and for gsutil. */
    public static String check(String parameter, String value) {
        String problem = problem(value);
        if (problem != null) {
            throw ConfigException.invalid(parameter, value, problem + ". Choose another.");
        }
        return value;
    }

    /** What is wrong with a part of an object's name, or null. */
    public static @Nullable String problem(String value) {
        if (value.chars().anyMatch(Character::isISOControl) || !FileNames.isUnicode(value)) {
            return "has a control character";
        } else if (!LocalPaths.isPlain(value)) {
            return "has an empty, '.' or '..' segment";
        } else if (value.chars().anyMatch(c -> "*?[]".indexOf(c) >= 0)) {
            return "has one of * ? [ ], which gsutil reads as wildcards";
        } else if (Text.split(value, '/').contains(".gcs-cache")) {
            return "has the segment .gcs-cache, which the plugin keeps for itself";
        }
        return value.getBytes(UTF_8).length > MAX_BYTES ? "is longer than " + MAX_BYTES + " bytes" : null;
    }

    /** Whether a whole name is within the further limits of a bucket with a hierarchical namespace. */
    public static boolean fitsFolders(String name) {
        int base = name.lastIndexOf('/') + 1;
        return name.substring(0, base).getBytes(UTF_8).length <= MAX_PART_BYTES
                && name.substring(base).getBytes(UTF_8).length <= MAX_PART_BYTES
                && name.chars().filter(c -> c == '/').count() <= MAX_LEVELS;
    }

    /** Whether Cloud Storage accepts the name. */
    public static boolean isLegal(String name) {
        return FileNames.isUnicode(name)
                && name.indexOf('\n') < 0
                && name.indexOf('\r') < 0
                && name.getBytes(UTF_8).length <= MAX_BYTES;
    }
}
