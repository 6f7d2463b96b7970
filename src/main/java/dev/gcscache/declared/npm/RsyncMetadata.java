package dev.gcscache.declared.npm;

import dev.gcscache.files.TreeItem;
import dev.gcscache.store.ObjectInfo;
import java.util.Map;

/** The custom metadata in which {@code gsutil rsync} keeps a file's time and mode. */
public final class RsyncMetadata {
    private static final String MODIFIED = "goog-reserved-file-mtime";
    private static final String MODE = "goog-reserved-posix-mode";

    private RsyncMetadata() {}

    public static Map<String, String> of(TreeItem file) {
        String mode = Integer.toOctalString(01000 | file.mode()).substring(1);
        // gsutil warns about a negative time.
        return Map.of(MODIFIED, Long.toString(Math.max(0, file.modified() / 1000)), MODE, mode);
    }

    /** The file that an object stands for. */
    public static TreeItem file(String path, ObjectInfo object) {
        String seconds = object.metadata().getOrDefault(MODIFIED, "");
        String mode = object.metadata().getOrDefault(MODE, "");
        return new TreeItem(
                path,
                TreeItem.Kind.FILE,
                mode.matches("[0-7]{1,6}") ? Integer.parseInt(mode, 8) & 0777 : 0644,
                object.size(),
                seconds.matches("\\d{1,11}")
                        ? Long.parseLong(seconds) * 1000
                        : object.created().toEpochMilli(),
                "",
                0);
    }

    /** Whether the object only marks a folder, as the console and Hadoop make them. */
    public static boolean isPlaceholder(ObjectInfo object) {
        return object.name().endsWith("_$folder$") || (object.name().endsWith("/") && object.size() == 0);
    }
}
