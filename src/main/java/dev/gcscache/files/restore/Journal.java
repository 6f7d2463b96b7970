package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Modes;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.HeldFiles;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Reporter;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.codehaus.plexus.archiver.util.Streams;

/**
 * The changes of one swap, each written down before it is made. Deleting the journal commits them all. While it
 * exists, this run or the next can undo them, and undoing twice does no harm.
 */
final class Journal implements Closeable {
    private static final String NAME = "journal";
    private static final int MOVE = 'm';
    private static final int ATTRIBUTES = 'a';
    private static final int REMOVED_DIRECTORY = 'r';
    private static final int UNDO_BATCH = 50_000;

    private final Path area;
    private final OutputStream out;

    /** Paths are relative to the work area, so that a workspace that was copied or moved is repaired where it is. */
    private record Change(int kind, String path, String destination, int mode, long modified) {}

    Journal(Path area) throws IOException {
        this.area = area;
        this.out = Files.newOutputStream(area.resolve(NAME), StandardOpenOption.CREATE_NEW);
    }

    static boolean existsIn(Path area) throws IOException {
        // Not Files.exists: a failure to look must not pass for "nothing to undo".
        return Stat.find(area.resolve(NAME)) != null;
    }

    /** Renames to a name that does not exist. */
    void move(Path from, Path to) throws IOException {
        note(new Change(MOVE, LocalPaths.relative(area, from), LocalPaths.relative(area, to), 0, 0));
        rename(from, to, this::noteAttributes);
    }

    /** Makes it possible to put a directory's mode and time back. */
    void noteAttributes(Path directory) throws IOException {
        Stat stat = Stat.of(directory);
        note(new Change(ATTRIBUTES, LocalPaths.relative(area, directory), "", stat.mode(), stat.modified()));
    }

    void removeEmptyDirectory(Path directory) throws IOException {
        Stat stat = Stat.of(directory);
        note(new Change(REMOVED_DIRECTORY, LocalPaths.relative(area, directory), "", stat.mode(), stat.modified()));
        HeldFiles.delete(directory);
    }

    private void note(Change change) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream record = new DataOutputStream(bytes);
        record.writeByte(change.kind);
        record.writeUTF(change.path);
        record.writeUTF(change.destination);
        record.writeShort(change.mode);
        record.writeLong(change.modified);
        bytes.writeTo(out);
    }

    void commit() throws IOException {
        close();
        HeldFiles.delete(area.resolve(NAME));
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    /** Undoes the journal in a work area, if there is one, last change first. */
    static void undo(Path area) throws IOException {
        undo(area, destination -> false);
    }

    /** Undoes the journal of a killed run. What someone has changed since then stays, with a warning. */
    static void recover(Path area, Reporter reporter) throws IOException {
        Stat journal = Stat.of(area.resolve(NAME));
        undo(area, destination -> {
            boolean keep =
                    !HiddenFolders.isOrIsBelowOne(FileNames.toText(destination)) && hasWorkSince(journal, destination);
            if (keep) {
                reporter.warn("Keeping " + destination + ", which has been changed since.");
            }
            return keep;
        });
    }

    /** Either time alone would mislead: a rename moves the change time, and a restored file may be dated in the future. */
    private static boolean hasWorkSince(Stat journal, Path tree) {
        AtomicBoolean found = new AtomicBoolean();
        try {
            Walker.walk(
                    tree,
                    Selection.everything(),
                    false,
                    1,
                    (path, file, stat) -> found.compareAndSet(
                            false, stat.modified() > journal.modified() && stat.changed() > journal.changed()));
        } catch (IOException unreadable) {
            // Where we cannot read, this user has done no work.
        }
        return found.get();
    }

    private static void undo(Path area, Predicate<Path> keep) throws IOException {
        if (!existsIn(area)) {
            return;
        }
        for (long end = Long.MAX_VALUE; end > 0; ) {
            Deque<Change> batch = new ArrayDeque<>();
            end = read(area, end, batch) - batch.size();
            while (!batch.isEmpty()) {
                undo(area, batch.removeLast(), keep);
            }
        }
        HeldFiles.delete(area.resolve(NAME));
    }

    /** Keeps the last batch of the first {@code limit} changes, and returns how many it read. */
    private static long read(Path area, long limit, Deque<Change> batch) throws IOException {
        long count = 0;
        try (DataInputStream in =
                new DataInputStream(Streams.bufferedInputStream(Files.newInputStream(area.resolve(NAME))))) {
            for (; count < limit; count++) {
                batch.addLast(new Change(in.readByte(), in.readUTF(), in.readUTF(), in.readShort(), in.readLong()));
                if (batch.size() > UNDO_BATCH) {
                    batch.removeFirst();
                }
            }
        } catch (EOFException e) {
            // A change that is cut short was never made.
        }
        return count;
    }

    private static void undo(Path area, Change change, Predicate<Path> keep) throws IOException {
        Path path = FileNames.resolve(area, change.path).normalize();
        if (change.kind == MOVE) {
            Path destination = FileNames.resolve(area, change.destination).normalize();
            if (!Files.exists(path, NOFOLLOW_LINKS)
                    && Files.exists(destination, NOFOLLOW_LINKS)
                    && Files.isDirectory(requireNonNull(path.getParent()))
                    && !keep.test(destination)) {
                rename(destination, path, directory -> {});
            }
            return;
        }
        if (change.kind == REMOVED_DIRECTORY && !Files.exists(path, NOFOLLOW_LINKS)) {
            Files.createDirectories(path);
        }
        if (Links.isRealDirectory(path)) {
            setAttributesIfOwned(path, change.mode, change.modified);
        }
    }

    /** A directory that others own, such as a volume's root, can be filled but keeps its own mode and time. */
    static void setAttributesIfOwned(Path directory, int mode, long modified) throws IOException {
        try {
            Modes.setModified(directory, modified);
            if (Modes.get(directory, true) != mode) {
                Modes.set(directory, mode);
            }
        } catch (FileSystemException e) {
            // Its content is right, which is what a build needs.
        }
    }

    /** A rename needs write permission on both parents and on a directory itself; this lends it for the moment. */
    static void rename(Path from, Path to, IoConsumer<Path> beforeLending) throws IOException {
        try {
            HeldFiles.move(from, to, StandardCopyOption.ATOMIC_MOVE);
            return;
        } catch (AccessDeniedException e) {
            if (!Modes.isPosix(from)) {
                throw e;
            }
        }
        Map<Path, Integer> lent = new LinkedHashMap<>();
        boolean moved = false;
        try {
            for (Path directory : List.of(from, requireNonNull(from.getParent()), requireNonNull(to.getParent()))) {
                Stat stat = Stat.of(directory);
                // A directory that keeps its parent is not written to, and may be another user's.
                boolean written = !directory.equals(from)
                        || !to.resolveSibling(from.getFileName()).equals(from);
                if (written && stat.isDirectory() && (stat.mode() & 0200) == 0) {
                    beforeLending.accept(directory);
                    Modes.set(directory, stat.mode() | 0200);
                    lent.put(directory, stat.mode());
                }
            }
            HeldFiles.move(from, to, StandardCopyOption.ATOMIC_MOVE);
            moved = true;
        } finally {
            for (Map.Entry<Path, Integer> loan : lent.entrySet()) {
                Modes.set(moved && loan.getKey().equals(from) ? to : loan.getKey(), loan.getValue());
            }
        }
    }
}
