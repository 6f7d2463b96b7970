package dev.gcscache.files.restore;

import dev.gcscache.files.Modes;
import dev.gcscache.files.TreeItem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;

/** A file of a tree under construction. Its pieces may be written in any order, on any threads. */
public final class NewFile {
    private static final Set<OpenOption> CREATE = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    private static final Set<OpenOption> REOPEN = Set.of(StandardOpenOption.WRITE);

    private final Path file;
    private final TreeItem entry;
    private final boolean needsMode;
    private boolean created;
    private long written;

    NewFile(Path file, TreeItem entry, boolean needsMode) {
        this.file = file;
        this.entry = entry;
        this.needsMode = needsMode;
    }

    /** Writes one piece. The piece that completes the file also sets its time and mode. */
    public void write(long offset, ByteBuffer piece) throws IOException {
        int length = piece.remaining();
        try (FileChannel out = open()) {
            while (piece.hasRemaining()) {
                out.write(piece, offset + length - piece.remaining());
            }
        }
        if (completes(length)) {
            Modes.setModified(file, entry.modified());
            if (needsMode) {
                Modes.set(file, entry.mode());
            }
        }
    }

    private synchronized FileChannel open() throws IOException {
        try {
            FileChannel channel = FileChannel.open(file, created ? REOPEN : CREATE);
            created = true;
            return channel;
        } catch (FileAlreadyExistsException e) {
            throw TreeBuilder.twice(entry.path(), e);
        }
    }

    private synchronized boolean completes(int length) {
        written += length;
        return written == entry.size();
    }
}
