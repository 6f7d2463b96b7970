package dev.gcscache.store;

import dev.gcscache.machine.IoConsumer;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** Where a folder store writes an object before the object gets its name. */
final class Scratch {
    private static final Duration ABANDONED = Duration.ofHours(1);

    private static final String MACHINE = machine();
    private static final Pattern LOCAL = Pattern.compile(MACHINE + "-(\\d{1,18})-.*");

    private final Path folder;
    private final AtomicBoolean swept = new AtomicBoolean();

    Scratch(Path folder) {
        this.folder = folder;
    }

    Path write(int expectedCrc, IoConsumer<OutputStream> content) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        if (!swept.getAndSet(true)) {
            sweep();
        }
        Path file = folder.resolve(MACHINE + "-" + ProcessHandle.current().pid() + "-" + UUID.randomUUID());
        boolean written = false;
        try {
            CRC32C crc = new CRC32C();
            try (OutputStream out = new CheckedOutputStream(Files.newOutputStream(file), crc)) {
                content.accept(out);
            }
            if ((int) crc.getValue() != expectedCrc) {
                throw new IOException("the content does not match its CRC32C");
            }
            // The system stamps files with a coarse clock and reuses inodes, which could repeat a generation.
            Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
            written = true;
            return file;
        } finally {
            if (!written) {
                Files.deleteIfExists(file);
            }
        }
    }

    /** Removes what killed builds left. The age protects a live build in another container or on another host. */
    private void sweep() throws IOException {
        Instant limit = Instant.now().minus(ABANDONED);
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                try {
                    if (writerIsDead(file)
                            || Files.getLastModifiedTime(file).toInstant().isBefore(limit)) {
                        Files.delete(file);
                    }
                } catch (FileSystemException e) {
                    // Its writer has just finished, or it is another user's.
                }
            }
        }
    }

    private static boolean writerIsDead(Path file) {
        Matcher name = LOCAL.matcher(String.valueOf(file.getFileName()));
        return name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty();
    }

    /** Equal for builds that see each other's process ids. Only Linux tells; elsewhere it is equal for none. */
    private static String machine() {
        String identity;
        try {
            identity = Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
                    + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
                    + Files.getOwner(Path.of("/proc/self"));
        } catch (IOException | UnsupportedOperationException e) {
            identity = UUID.randomUUID().toString();
        }
        return Long.toHexString(Hashes.of(identity));
    }
}
