package dev.gcscache.declared;

import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.SourceFolders;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A cached place in which not every file need be the cache's.
 *
 * @param besideGoals whether other goals write there; if not, only its source folders are shared
 */
record SharedPlace(Place place, SourceFolders sources, boolean besideGoals) {
    /** The files and links in the shared part, and its directories that are empty. */
    record Content(SortedMap<Path, Stat> files, List<Path> emptyDirectories) {}

    Path path() {
        return place.target().path();
    }

    boolean isShared() {
        return besideGoals || sources.touch(path());
    }

    Content list(int threads) throws IOException {
        Content content = new Content(new TreeMap<>(), new ArrayList<>());
        Selection all = place.target().selection();
        if (isShared() && Files.exists(path()) && !all.isAddOnly("")) {
            Selection shared = all.without(
                    name -> all.isAddOnly(name) || !(besideGoals || sources.touch(FileNames.resolve(path(), name))));
            Walker.walk(path(), shared, false, threads, (name, file, stat) -> {
                if (stat.isDirectory() && !name.isEmpty() && Walker.names(file).isEmpty()) {
                    content.emptyDirectories.add(file);
                } else if (!stat.isDirectory() && stat.kind() != null) {
                    content.files.put(file, stat);
                }
            });
        }
        return content;
    }
}
