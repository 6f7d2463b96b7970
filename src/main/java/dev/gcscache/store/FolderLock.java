package dev.gcscache.store;

import dev.gcscache.machine.IoSupplier;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Makes "check the generation, then rename" one step for all builds. The system releases it if a build dies. */
record FolderLock(Path file) {
    /**
     * A file lock belongs to the whole process, so threads take turns first. A literal is the same object in every
     * class loader, and modules may each load the plugin in their own.
     */
    private static final Object THREADS = "dev.gcscache.folder-lock";

    <T> T hold(IoSupplier<T> work) throws IOException {
        synchronized (THREADS) {
            if (!Files.exists(file)) {
                Files.createDirectories(file.getParent());
            }
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                channel.lock();
                return work.get();
            }
        }
    }
}
