package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Locks a work area's file. Closing any channel on a file drops the whole process's lock on it, so a channel that finds
 * the lock held in this JVM, by another class loader or under another path, stays open until that holder is done.
 */
final class LockFile {
    /** A literal is the same object in every class loader, so none takes a lock between another's try and its close. */
    private static final Object JVM = "dev.gcscache.work-area-lock";

    private static final Map<Path, FileChannel> KEPT_OPEN = new HashMap<>();

    private LockFile() {}

    /** The channel that holds the lock, or null if someone else has it. */
    static @Nullable FileChannel tryLock(Path file) throws IOException {
        synchronized (JVM) {
            closeReleased();
            if (KEPT_OPEN.containsKey(file)) {
                return null;
            }
            FileChannel channel =
                    FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, NOFOLLOW_LINKS);
            boolean held = false;
            try {
                // A released file is deleted and then marked, so that a latecomer who had it open does not trust it.
                held = channel.tryLock() != null && channel.size() == 0 && Files.exists(file);
            } catch (OverlappingFileLockException e) {
                KEPT_OPEN.put(file, channel);
            } finally {
                if (!held && !KEPT_OPEN.containsKey(file)) {
                    channel.close();
                }
            }
            return held ? channel : null;
        }
    }

    private static void closeReleased() throws IOException {
        for (Map.Entry<Path, FileChannel> kept : List.copyOf(KEPT_OPEN.entrySet())) {
            FileChannel channel = kept.getValue();
            if (!isHeldInThisJvm(channel)) {
                KEPT_OPEN.remove(kept.getKey());
                channel.close();
            }
        }
    }

    private static boolean isHeldInThisJvm(FileChannel channel) {
        try {
            channel.tryLock();
            return false;
        } catch (OverlappingFileLockException e) {
            return true;
        } catch (IOException gone) {
            // The JVM looks among its own locks before it asks the system.
            return false;
        }
    }
}
