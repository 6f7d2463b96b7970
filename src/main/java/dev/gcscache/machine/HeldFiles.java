package dev.gcscache.machine;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.CopyOption;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Windows refuses to rename or delete what a program has open, and virus scanners open every fresh file briefly. */
public final class HeldFiles {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(250);

    private HeldFiles() {}

    public static void move(Path from, Path to, CopyOption... options) throws IOException {
        retry(from, path -> Files.move(path, to, options));
    }

    public static void delete(Path file) throws IOException {
        retry(file, Files::delete);
    }

    /** Repeats a refused change for some seconds. An interrupt is kept for later, since the change may be an undo. */
    public static void retry(Path path, IoConsumer<Path> change) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        boolean interrupted = false;
        try {
            for (long pause = LONGEST_PAUSE.toNanos() / 32; ; pause = Math.min(2 * pause, LONGEST_PAUSE.toNanos())) {
                try {
                    change.accept(path);
                    return;
                } catch (FileSystemException e) {
                    if (!LocalPaths.isWindows(path) || !mayBeHeld(e) || System.nanoTime() - deadline >= 0) {
                        throw e;
                    }
                }
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(pause);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** A sharing violation has no class of its own, and its text is in the user's language. */
    private static boolean mayBeHeld(FileSystemException refusal) {
        return refusal instanceof AccessDeniedException || refusal.getClass() == FileSystemException.class;
    }
}
