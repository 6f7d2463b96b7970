package dev.gcscache.files;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Finds the files that a checksum reads. Unlike a cached tree, they are read through symbolic links, as a build reads them. */
public final class InputFiles {
    /** Package managers make webs of links, so a target is searched only so often through links of one name. */
    private static final int MAX_VISITS = 4;

    private final Selection selection;
    private final Predicate<Path> avoided;
    private final Map<Map.Entry<Path, String>, List<String>> followed = new HashMap<>();
    private final Set<Path> entered = new HashSet<>();
    private final List<String> found = new ArrayList<>();
    private final Map<String, String> repeatedLinks = new HashMap<>();

    private InputFiles(Selection selection, Predicate<Path> avoided) {
        this.selection = selection;
        this.avoided = avoided;
    }

    /** Searches below a real root, and passes over the real paths that are {@code avoided}. */
    public static InputFiles find(Path root, Selection selection, Predicate<Path> avoided) throws IOException {
        InputFiles files = new InputFiles(selection, avoided);
        files.search(root, "");
        return files;
    }

    /** The paths below the root that match. */
    public List<String> files() {
        return found;
    }

    /** The links that were not followed, each with the path under which its target was searched first, or the way back to it. */
    public Map<String, String> repeatedLinks() {
        return repeatedLinks;
    }

    private void search(Path directory, String path) throws IOException {
        CancelledException.check();
        for (String name : Walker.names(directory)) {
            Path file = FileNames.resolve(directory, name);
            String child = LocalPaths.child(path, name);
            if (avoided.test(file)) {
                continue;
            }
            if (Files.isDirectory(file) && selection.enters(child)) {
                Path real = file.toRealPath();
                if (real.equals(file)) {
                    search(real, child);
                } else if (directory.startsWith(real) || entered.contains(real)) {
                    // To follow it would make a loop, but work that copies its inputs copies the link.
                    if (selection.selects(child)) {
                        repeatedLinks.put(child, LocalPaths.relative(directory, real));
                    }
                } else if (!avoided.test(real)) {
                    follow(real, name, child);
                }
            } else if (Files.isRegularFile(file) && selection.selects(child)) {
                found.add(child);
            }
        }
    }

    private void follow(Path target, String name, String path) throws IOException {
        List<String> visits = followed.computeIfAbsent(Map.entry(target, name), key -> new ArrayList<>());
        if (visits.size() == MAX_VISITS) {
            repeatedLinks.put(path, visits.get(0));
        } else {
            entered.add(target);
            visits.add(path);
            search(target, path);
            entered.remove(target);
        }
    }
}
