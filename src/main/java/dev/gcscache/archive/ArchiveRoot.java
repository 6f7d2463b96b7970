package dev.gcscache.archive;

import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.util.List;

/** Strips an archive's root, which is its first entry, from the names of all entries. */
final class ArchiveRoot {
    private final String root;

    ArchiveRoot(String firstName) {
        this.root = clean(firstName);
        if (!root.isEmpty() && !LocalPaths.isPlain(root)) {
            throw outside(firstName);
        }
    }

    TreeItem strip(TreeItem entry) {
        return entry.at(
                strip(entry.path()), entry.kind() == TreeItem.Kind.HARDLINK ? strip(entry.link()) : entry.link());
    }

    private String strip(String name) {
        String path = clean(name);
        if (!LocalPaths.holds(root, path)) {
            throw outside(name);
        }
        return root.isEmpty() ? path : path.substring(Math.min(path.length(), root.length() + 1));
    }

    /** Drops empty and {@code .} segments: tar keeps a path as it was typed, such as {@code ./a//b/}. */
    private static String clean(String name) {
        if (name.startsWith("/") || name.isEmpty()) {
            throw outside(name);
        } else if (LocalPaths.isPlain(name)) {
            return name;
        }
        List<String> segments = Text.split(name, '/');
        segments.removeIf(segment -> segment.isEmpty() || segment.equals("."));
        return String.join("/", segments);
    }

    private static DamagedException outside(String name) {
        return new DamagedException("the name " + Text.quote(name) + " lies outside its root");
    }
}
