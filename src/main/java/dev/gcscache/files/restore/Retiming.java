package dev.gcscache.files.restore;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Dates a staged tree for the tools that compare times: what differs from the file that it replaces is new, and the rest
 * is as old as it was.
 */
public final class Retiming {
    private final long now = System.currentTimeMillis();
    private final Queue<Path> newWithOtherNames = new ConcurrentLinkedQueue<>();

    private Retiming() {}

    public static void apply(Path staged, Target target, int threads) throws IOException {
        Retiming retiming = new Retiming();
        // Other programs are using an add-only subtree, and its files stay.
        Selection selection = Selection.everything().without(target.selection()::isAddOnly);
        try (Tasks tasks = new Tasks("times", threads)) {
            Walker.walk(
                    staged,
                    selection,
                    false,
                    threads,
                    (path, file, stat) ->
                            tasks.run(() -> retiming.date(file, stat, FileNames.resolve(target.path(), path))));
            tasks.finish();
        } catch (AccessDeniedException e) {
            // No tool reads the files in a directory that its owner cannot enter.
        }
        for (Path file : retiming.newWithOtherNames) {
            Modes.setModified(file, retiming.now);
        }
    }

    private void date(Path staged, Stat stat, Path local) throws IOException {
        Stat old = sameAs(staged, stat, local);
        long time = old == null ? now : old.modified();
        if (stat.kind() == TreeItem.Kind.SYMLINK) {
            Modes.setLinkModified(staged, time);
        } else if (Files.isReadable(staged)) {
            Modes.setModified(staged, time);
            if (old == null && stat.inode() != 0) {
                newWithOtherNames.add(staged);
            }
        }
    }

    /** Whether two paths hold the same bytes, link target or names. What cannot be read differs. */
    public static boolean haveSameContent(Path staged, Path local) throws IOException {
        return sameAs(staged, Stat.of(staged), local) != null;
    }

    private static @Nullable Stat sameAs(Path staged, Stat stat, Path local) throws IOException {
        try {
            Stat old = Stat.of(local);
            boolean same = old.kind() == stat.kind()
                    && old.size() == stat.size()
                    && (stat.isDirectory()
                            ? Walker.names(staged).equals(Walker.names(local))
                            : stat.kind() == TreeItem.Kind.SYMLINK
                                    ? Links.target(staged).equals(Links.target(local))
                                    : Files.mismatch(staged, local) < 0);
            return same ? old : null;
        } catch (FileSystemException absentOrUnreadable) {
            return null;
        }
    }
}
