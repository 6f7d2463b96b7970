package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.HeldFiles;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Moves one staged tree into its target, by renames alone. */
final class Swap {
    private final Target target;
    private final WorkArea area;
    private final Journal journal;
    private final Set<String> mounts;
    private final List<Path> setAside;
    private final boolean inPlace;
    private final boolean replace;
    private boolean exact = true;

    /** {@code setAside} receives the displaced directories that could not be moved into the work area. */
    Swap(Target target, WorkArea area, Journal journal, Set<String> mounts, List<Path> setAside) {
        this.target = target;
        this.area = area;
        this.journal = journal;
        this.mounts = mounts;
        this.setAside = setAside;
        this.inPlace = area.directory().startsWith(target.path());
        this.replace = target.mode() == RestoreMode.REPLACE;
    }

    /** Tells whether the target is now the staged tree and nothing else. */
    boolean run() throws IOException {
        place(area.staged(), target.path(), "");
        return exact;
    }

    private void place(Path staged, Path local, String path) throws IOException {
        Stat old = Stat.find(local);
        if (target.selection().isAddOnly(path)) {
            exact = false;
            addMissing(staged, local, path);
        } else if (!path.isEmpty() && target.selection().isBarred(path)) {
            // To the machine that stored it, this was an ordinary name.
            exact = false;
        } else if (old == null) {
            journal.move(staged, local);
        } else if (!old.isDirectory() && !path.isEmpty() && !target.selection().selects(path)) {
            keepLocal(staged, local);
        } else if (replace && mustGoAside(local, path)) {
            moveAside(local);
            journal.move(staged, local);
        } else if (old.isDirectory() && Links.isRealDirectory(staged) && !(replace && isWhollyOurs(path))) {
            overlay(staged, local, path);
        } else if (old.isDirectory()
                && (isPinned(path)
                        || holdsKept(local, path)
                        || (!replace && !Walker.names(local).isEmpty()))) {
            // The root of a vital target is a module or a home directory, which nobody should be told to remove.
            String remedy = target.vital() && path.isEmpty()
                    ? "Give the file's own path in directories."
                    : "Remove the directory" + (replace || target.vital() ? "." : ", or set restoreMode to replace.");
            throw new CacheException(
                    "The entry has a file where " + Text.printable(FileNames.toText(local)) + " is a directory, which "
                            + (replace ? "cannot be replaced" : "merge does not delete") + ". " + remedy);
        } else {
            putAway(local);
            journal.move(staged, local);
        }
    }

    /** The patterns keep this file out of the cache, though an entry that was stored without them has its name. */
    private void keepLocal(Path staged, Path local) {
        if (Links.isRealDirectory(staged)) {
            throw new CacheException("The entry has a directory where " + Text.printable(FileNames.toText(local))
                    + " is a file that includes or excludes keep out of the cache. Remove the file.");
        }
        exact = false;
    }

    private boolean isWhollyOurs(String path) {
        return target.selection().takesAllOf(path) && !isPinned(path);
    }

    private boolean isPinned(String path) {
        return (inPlace && path.isEmpty()) || mounts.stream().anyMatch(mount -> LocalPaths.holds(path, mount));
    }

    private boolean holdsKept(Path directory, String path) throws IOException {
        for (String name : target.selection().isEverything() ? List.<String>of() : Walker.names(directory)) {
            Path file = FileNames.resolve(directory, name);
            String child = LocalPaths.child(path, name);
            if (target.selection().isBarred(child)
                    || (Links.isRealDirectory(file)
                            ? holdsKept(file, child)
                            : !target.selection().selects(child))) {
                return true;
            }
        }
        return false;
    }

    private void overlay(Path staged, Path local, String path) throws IOException {
        exact &= replace && target.selection().isEverything();
        Stat wanted = Stat.of(staged);
        journal.noteAttributes(local);
        List<String> names = Walker.names(staged);
        if (replace) {
            for (String name : Walker.names(local)) {
                if (Collections.binarySearch(names, name) < 0) {
                    removeSelected(FileNames.resolve(local, name), LocalPaths.child(path, name));
                }
            }
        }
        for (String name : names) {
            place(FileNames.resolve(staged, name), FileNames.resolve(local, name), LocalPaths.child(path, name));
        }
        if (path.isEmpty() ? !target.vital() : !target.selection().leadsToMatches(path)) {
            Journal.setAttributesIfOwned(local, wanted.mode(), wanted.modified());
        }
    }

    private void removeSelected(Path local, String path) throws IOException {
        Selection selection = target.selection();
        if (mustGoAside(local, path)) {
            moveAside(local);
        } else if (Links.isRealDirectory(local) && !isWhollyOurs(path)) {
            exact = false;
            List<String> names = selection.enters(path) ? Walker.names(local) : List.of();
            if (!names.isEmpty()) {
                journal.noteAttributes(local);
            }
            for (String name : names) {
                removeSelected(FileNames.resolve(local, name), LocalPaths.child(path, name));
            }
            if ((selection.selects(path) || !names.isEmpty())
                    && !isPinned(path)
                    && Walker.names(local).isEmpty()) {
                putAway(local);
            }
        } else if (selection.selects(path)) {
            putAway(local);
        }
    }

    /** Another user's directory can be neither emptied nor given a new parent, but it can be given a new name. */
    private boolean mustGoAside(Path local, String path) throws IOException {
        return Modes.isPosix(local)
                && Links.isRealDirectory(local)
                && !Files.isWritable(local)
                && !Files.getOwner(local).equals(Files.getOwner(area.directory()))
                && (path.isEmpty() || target.selection().selects(path))
                && !isPinned(path)
                && !holdsKept(local, path);
    }

    private void moveAside(Path local) throws IOException {
        Path aside = WorkArea.aside(local);
        journal.move(local, aside);
        setAside.add(aside);
    }

    private void putAway(Path local) throws IOException {
        try {
            journal.move(local, area.nextPutAway());
        } catch (AtomicMoveNotSupportedException e) {
            // An overlay file system cannot rename a directory that comes from a container's image.
            if (!Links.isRealDirectory(local)) {
                throw e;
            }
            journal.noteAttributes(local);
            for (String name : Walker.names(local)) {
                putAway(FileNames.resolve(local, name));
            }
            journal.removeEmptyDirectory(local);
        }
    }

    /** Not journalled: other programs may use each file the moment it appears, so it must not be taken back. */
    private void addMissing(Path staged, Path local, String path) throws IOException {
        if (!path.isEmpty() && target.selection().isBarred(path)) {
            return;
        } else if (!Links.isRealDirectory(staged)) {
            addFile(staged, local);
            return;
        }
        if (!Files.exists(local, NOFOLLOW_LINKS)) {
            try {
                Files.createDirectory(local);
            } catch (FileAlreadyExistsException e) {
                // Another program was quicker.
            }
        }
        if (Links.isRealDirectory(local)) {
            for (String name : Walker.names(staged)) {
                addMissing(
                        FileNames.resolve(staged, name), FileNames.resolve(local, name), LocalPaths.child(path, name));
            }
        }
    }

    private static void addFile(Path staged, Path local) throws IOException {
        try {
            try {
                // Unlike a rename, a link fails when the name has appeared meanwhile.
                Files.createLink(local, staged);
            } catch (FileAlreadyExistsException e) {
                throw e;
            } catch (UnsupportedOperationException | FileSystemException noHardLinksHere) {
                HeldFiles.move(staged, local);
            }
        } catch (FileAlreadyExistsException e) {
            // The file that is there stays.
        }
    }
}
