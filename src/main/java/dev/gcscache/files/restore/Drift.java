package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.files.Selection;
import dev.gcscache.files.Summary;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One way in which a directory has moved away from what a restore or a store left there. */
public record Drift(Path file, How how) {
    /** What has happened to the file. */
    public enum How {
        ADDED,
        CHANGED,
        DELETED,
        TOUCHED
    }

    /** Compares the target with its earlier summary, and with a fresh copy of the same stored tree. */
    public static Drift find(Target target, Summary earlier, Path fresh, int threads) throws IOException {
        if (!Files.exists(target.path())) {
            return new Drift(target.path(), How.DELETED);
        }
        Selection selection = target.selection();
        List<Drift> files = new ArrayList<>();
        List<Drift> directories = new ArrayList<>();
        Walker.walk(target.path(), selection, true, threads, (path, file, stat) -> {
            if (files.isEmpty() && stat.changed() > earlier.lastChange() && !selection.isAddOnly(path)) {
                if (!Files.exists(FileNames.resolve(fresh, path), NOFOLLOW_LINKS) && !selection.leadsToMatches(path)) {
                    files.add(new Drift(file, How.ADDED));
                } else if (!stat.isDirectory()) {
                    files.add(new Drift(file, How.CHANGED));
                } else if (directories.isEmpty() && !selection.isFrame(path)) {
                    directories.add(new Drift(file, How.TOUCHED));
                }
            }
        });
        if (files.isEmpty()) {
            Walker.walk(fresh, selection, true, threads, (path, file, stat) -> {
                Path local = FileNames.resolve(target.path(), path);
                if (files.isEmpty() && !Files.exists(local, NOFOLLOW_LINKS)) {
                    files.add(new Drift(local, How.DELETED));
                }
            });
        }
        files.addAll(directories);
        return files.isEmpty() ? new Drift(target.path(), How.CHANGED) : files.get(0);
    }
}
