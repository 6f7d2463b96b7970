package dev.gcscache.store;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** One page of a folder's files, in the order of their names. */
final class FolderListing {
    static final int PAGE = 20_000;

    private final List<String> names = new ArrayList<>();
    private final String prefix;
    private final String after;
    private final String hidden;

    private FolderListing(String prefix, String after, String hidden) {
        this.prefix = prefix;
        this.after = after;
        this.hidden = hidden + "/";
    }

    /** The next names with this prefix, leaving out the top-level folder {@code hidden}. */
    static List<String> namesAfter(Path root, String prefix, String after, String hidden) throws IOException {
        FolderListing listing = new FolderListing(prefix, after, hidden);
        String start = prefix.substring(0, prefix.lastIndexOf('/') + 1);
        listing.visit(FileNames.resolve(root, Text.stripSlashes(start)), start);
        return listing.names;
    }

    private void visit(Path folder, String path) throws IOException {
        SortedMap<String, Path> children = new TreeMap<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
            for (Path child : stream) {
                String name = path + FileNames.toText(child.getFileName());
                children.put(Links.isRealDirectory(child) ? name + "/" : name, child);
            }
        } catch (NoSuchFileException | NotDirectoryException e) {
            return;
        }
        for (Map.Entry<String, Path> child : children.entrySet()) {
            String name = child.getKey();
            if (names.size() == PAGE) {
                return;
            } else if (!name.startsWith(prefix) || name.equals(hidden)) {
                continue;
            }
            if (name.endsWith("/") && (name.compareTo(after) > 0 || after.startsWith(name))) {
                visit(child.getValue(), name);
            } else if (name.compareTo(after) > 0) {
                names.add(name);
            }
        }
    }
}
