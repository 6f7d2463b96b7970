package dev.gcscache.files.restore;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds mount points, which can be neither renamed nor filled by a rename from outside. */
final class Mounts {
    private static final Path TABLE = Path.of("/proc/self/mountinfo");

    private Mounts() {}

    /** The mount points at or below a real path, relative to it. Only Linux tells of those below. */
    static Set<String> within(Path path) throws IOException {
        Set<String> mounts = new HashSet<>();
        Path parent = path.getParent();
        if (path.getFileSystem().equals(TABLE.getFileSystem()) && Files.isReadable(TABLE)) {
            byte[] table = Files.readAllBytes(TABLE);
            String outer = FileNames.toText(path);
            for (String line : Text.split(FileNames.decode(table, 0, table.length), '\n')) {
                List<String> fields = Text.split(line, ' ');
                String point = fields.size() > 4 ? unescape(fields.get(4)) : "";
                if (LocalPaths.holds(outer, point)) {
                    mounts.add(Text.stripSlashes(point.substring(outer.length())));
                }
            }
        } else if (parent == null
                || (Files.exists(path) && !Files.getFileStore(path).equals(Files.getFileStore(parent)))) {
            mounts.add("");
        }
        return mounts;
    }

    private static String unescape(String field) {
        return field.replace("\\040", " ")
                .replace("\\011", "\t")
                .replace("\\012", "\n")
                .replace("\\134", "\\");
    }
}
