package dev.gcscache.declared;

import dev.gcscache.files.Selection;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.Tasks;
import dev.gcscache.repository.FileFormats;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the files of a Maven repository that are not what their names say. Maven fetches a file again only when it is gone. */
final class BrokenDownloads {
    private BrokenDownloads() {}

    /** Empty unless the selection takes in the local repository. */
    static Set<Path> in(Path root, Selection selection, int threads) throws IOException {
        Set<Path> broken = ConcurrentHashMap.newKeySet();
        if (selection.addOnly() != null) {
            try (Tasks tasks = new Tasks("archives", threads)) {
                Walker.walk(root, selection.onlyAdded(), false, threads, (path, file, stat) -> {
                    if (stat.kind() == TreeItem.Kind.FILE && !path.isEmpty()) {
                        tasks.run(() -> {
                            if (!FileFormats.isIntact(file)) {
                                broken.add(file);
                            }
                        });
                    }
                });
                tasks.finish();
            }
        }
        return broken;
    }
}
