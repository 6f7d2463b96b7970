package dev.gcscache.files;

import dev.gcscache.text.Text;
import java.nio.file.Path;

/** The names of the folders in which restores work. They belong to no cache. */
public final class HiddenFolders {
    private static final String PREFIX = ".gcs-cache-";
    private static final String SUFFIX = ".tmp";

    private HiddenFolders() {}

    public static String name(String middle) {
        return PREFIX + middle + SUFFIX;
    }

    public static boolean isOne(Path path) {
        // The last character rules nearly every path out, without the cost of taking it apart.
        String text = path.toString();
        return Character.toLowerCase(text.charAt(text.length() - 1)) == 'p'
                && isOne(path.getFileName().toString());
    }

    private static boolean isOne(String name) {
        return name.regionMatches(true, 0, PREFIX, 0, PREFIX.length())
                && name.regionMatches(true, name.length() - SUFFIX.length(), SUFFIX, 0, SUFFIX.length());
    }

    public static boolean isOrIsBelowOne(String path) {
        return (path.startsWith(".") || path.contains("/."))
                && Text.split(path, '/').stream().anyMatch(HiddenFolders::isOne);
    }
}
