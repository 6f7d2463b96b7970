package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Stat;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.HeldFiles;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The directory in which one target's new tree is built and its old tree is put away. Its name follows from the
 * target's, and a lock in it keeps other builds out, so whatever an unlocked one holds was left by a killed build.
 */
public final class WorkArea {
    private static final String LOCK = "lock";
    private static final Duration POLL = Duration.ofMillis(50);

    /** Threads take turns here first, which needs no file and holds on a file system without locks. */
    private static final Set<Path> CLAIMED = ConcurrentHashMap.newKeySet();

    private final Path directory;
    private final FileChannel lock;
    private int putAway;

    private WorkArea(Path directory, FileChannel lock) {
        this.directory = directory;
        this.lock = lock;
    }

    static Path beside(Path target) {
        String name = FileNames.toText(target.getFileName()).toLowerCase(Locale.ROOT);
        return target.resolveSibling(HiddenFolders.name(HexFormat.of().toHexDigits((int) Hashes.of(name))));
    }

    static Path inside(Path target) {
        return target.resolve(HiddenFolders.name("here"));
    }

    /** Waits until no other build holds the area. What it holds is left as it is. */
    static WorkArea claim(Path directory, Runnable waiting) throws IOException {
        return requireNonNull(claimWhile(directory, () -> true, waiting));
    }

    /** Like {@link #claim}, but gives null as soon as the area is no longer needed. */
    static @Nullable WorkArea claimWhile(Path directory, IoSupplier<Boolean> needed, Runnable waiting)
            throws IOException {
        while (needed.get()) {
            if (CLAIMED.add(directory)) {
                FileChannel lock = null;
                try {
                    lock = tryLock(directory);
                    if (lock != null) {
                        return new WorkArea(directory, lock);
                    }
                } finally {
                    if (lock == null) {
                        CLAIMED.remove(directory);
                    }
                }
            }
            waiting.run();
            CancelledException.sleep(POLL);
        }
        return null;
    }

    private static @Nullable FileChannel tryLock(Path directory) throws IOException {
        try {
            create(directory);
            return LockFile.tryLock(directory.resolve(LOCK));
        } catch (NoSuchFileException justReleased) {
            return null;
        }
    }

    /** {@link Files#createDirectories} alone takes an area that its holder is just removing for a file in the way. */
    private static void create(Path directory) throws IOException {
        try {
            Files.createDirectories(directory);
        } catch (FileAlreadyExistsException e) {
            // The name that was in the way is the area or, after a failed restore, a parent that was made for it.
            Path nearest = directory;
            while (!Files.exists(nearest, NOFOLLOW_LINKS)) {
                nearest = requireNonNull(nearest.getParent());
            }
            if (!nearest.equals(directory) && !Files.isDirectory(nearest)) {
                throw e;
            }
        }
        if (!Stat.of(directory).isDirectory()) {
            throw new FileAlreadyExistsException(directory.toString());
        }
    }

    Path directory() {
        return directory;
    }

    Path staged() {
        return directory.resolve("new");
    }

    /** A fresh place for something that the new tree displaces. */
    Path nextPutAway() {
        return directory.resolve("old-" + putAway++);
    }

    /**
     * Deletes everything but the lock. What cannot be deleted, such as another user's files, gets a name that is in
     * nobody's way. It is reported once, and every later run tries again.
     */
    void clear(int threads, Reporter reporter) throws IOException {
        List<Path> children = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory, child -> !child.endsWith(LOCK))) {
            stream.forEach(children::add);
        }
        for (Path child : children) {
            boolean reported = HiddenFolders.isOne(child);
            try {
                if (reported) {
                    Deleter.delete(child);
                } else {
                    HeldFiles.retry(child, tree -> Deleter.delete(tree, threads));
                }
            } catch (IOException e) {
                if (!reported) {
                    reporter.warn(undeletable(directory, e));
                    HeldFiles.move(child, aside(child), StandardCopyOption.ATOMIC_MOVE);
                }
            }
        }
    }

    /** A fresh name in the same directory, which walks and restores pass over. */
    static Path aside(Path path) {
        return path.resolveSibling(HiddenFolders.name(
                "left-" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt())));
    }

    static String undeletable(Path folder, IOException cause) {
        return "Cannot delete all of the old files: " + Text.printable(CacheException.reason(cause))
                + ". They belong to another user or are in use, and stay in " + folder
                + ", which builds pass over. Delete that folder as their owner.";
    }

    /** Unlocks the area, and removes it if it is empty. */
    void release() throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            try (lock) {
                Files.deleteIfExists(directory.resolve(LOCK));
                lock.write(ByteBuffer.allocate(1));
            } catch (IOException fullDisk) {
                // Without the mark, a latecomer still finds that the file is gone.
            }
            Files.deleteIfExists(directory);
        } catch (DirectoryNotEmptyException e) {
            // Another build has moved in, or what is left waits for the next run.
        } finally {
            CLAIMED.remove(directory);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
