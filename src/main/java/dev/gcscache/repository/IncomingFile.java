package dev.gcscache.repository;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.machine.HeldFiles;
import dev.gcscache.text.CrcPieces;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;

/** A file on its way into the local repository. It gets its names only when it is whole, and replaces nothing. */
final class IncomingFile {
    private final StoredFile stored;
    private final List<Path> names;
    private final Path temporary;
    private final AtomicLong awaited;
    private final AtomicInteger crc32c = new AtomicInteger();

    /** {@code names} are missing, and each gets the file. */
    IncomingFile(StoredFile stored, List<Path> names) {
        this.stored = stored;
        this.names = names;
        this.temporary = names.get(0)
                .resolveSibling(HiddenFolders.name(
                        Long.toHexString(ThreadLocalRandom.current().nextLong())));
        this.awaited = new AtomicLong(stored.size());
    }

    StoredFile stored() {
        return stored;
    }

    /** Writes a piece, from any thread. Tells whether it was the last. */
    boolean write(long position, ByteBuffer piece) throws IOException {
        int length = piece.remaining();
        CRC32C crc = new CRC32C();
        crc.update(piece.duplicate());
        crc32c.accumulateAndGet(
                CrcPieces.share((int) crc.getValue(), stored.size() - position - length), (all, share) -> all ^ share);
        makeFolderFor(temporary);
        try (FileChannel out = FileChannel.open(temporary, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            for (int done = 0; done < length; ) {
                // In steps, because the JDK keeps a native buffer of the largest size for each thread.
                done += out.write(
                        piece.slice(piece.position() + done, Math.min(length - done, 1 << 18)), position + done);
            }
        }
        return awaited.addAndGet(-length) == 0;
    }

    /** Tells whether the content was right: as it was stored, and of use to Maven. */
    boolean finish(LocalRepository repository) throws IOException {
        boolean intact =
                crc32c.get() == stored.crc32c() && repository.opens(stored.file(), temporary, !stored.checked());
        if (intact) {
            Files.setLastModifiedTime(temporary, FileTime.fromMillis(Math.max(0, stored.modified())));
            for (Path name : names) {
                makeFolderFor(name);
                if (stored.file().isMetadata()) {
                    MavenNotes.markUnfetched(name);
                } else {
                    MavenNotes.markRestored(
                            name, repository.sourcesOf(stored.file().origin()));
                }
                add(name);
            }
        }
        discard();
        return intact;
    }

    /** Asking first saves the exception by which the JDK finds that the folder is there. */
    private static void makeFolderFor(Path file) throws IOException {
        Path folder = requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }

    private void add(Path name) throws IOException {
        try {
            // Unlike a rename, a link fails when another Maven has put the file there meanwhile.
            Files.createLink(name, temporary);
        } catch (UnsupportedOperationException | FileSystemException noLink) {
            Path copy = name.resolveSibling(
                    HiddenFolders.name(temporary.getFileName().toString()));
            try {
                HeldFiles.move(Files.copy(temporary, copy, StandardCopyOption.COPY_ATTRIBUTES), name);
            } catch (FileAlreadyExistsException e) {
                // The file that is there stays.
            } finally {
                Files.deleteIfExists(copy);
            }
        }
    }

    void discard() throws IOException {
        Files.deleteIfExists(temporary);
    }
}
