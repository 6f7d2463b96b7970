package dev.gcscache.files.restore;

import dev.gcscache.files.Modes;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** Deletes what a cache covers. It restores an empty tree, and so spares exactly what a restore spares. */
public final class Clearing {
    private Clearing() {}

    /** A directory stays, even if it is empty now. */
    public static void clear(List<Target> targets, Staging staging) throws IOException {
        List<Target> directories = new ArrayList<>();
        for (Target target : targets) {
            staging.recover(target.path());
            boolean replaces =
                    target.mode() == RestoreMode.REPLACE && !target.selection().isAddOnly("");
            if (replaces && Files.isDirectory(target.path())) {
                directories.add(target);
            } else if (replaces && target.selection().matches() == null) {
                Deleter.delete(target.path());
            }
        }
        if (!directories.isEmpty()) {
            staging.claim(directories);
            for (Target target : directories) {
                Modes.set(Files.createDirectory(staging.rootFor(target)), Modes.get(target.path(), true) | 0700);
            }
            staging.swap();
        }
    }
}
