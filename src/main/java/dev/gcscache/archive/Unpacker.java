package dev.gcscache.archive;

import dev.gcscache.files.TreeItem;
import dev.gcscache.files.restore.NewFile;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks a compressed tar stream. The calling thread reads the headers in order, so every check sees the archive
 * as a whole; workers write each block's files straight from the block.
 */
public final class Unpacker {
    /** Archives are padded, but not without end. */
    private static final int MAX_TRAILING_BLOCKS = 16;

    private static final int MAX_SKIPPED = 1000;

    private final TreeBuilder tree;
    private final Tasks tasks;
    private final Blocks blocks;
    private final Reporter reporter;
    private ByteBuffer block = ByteBuffer.allocate(0);
    private List<Piece> pieces = new ArrayList<>();
    private int skipped;

    private record Piece(NewFile file, long offset, int at, int length) {}

    private Unpacker(TreeBuilder tree, Tasks tasks, Blocks blocks, Reporter reporter) {
        this.tree = tree;
        this.tasks = tasks;
        this.blocks = blocks;
        this.reporter = reporter;
    }

    /**
     * Adds the archive's entries to the tree, and returns when all files are written.
     *
     * @param in fails with unchecked exceptions only
     * @param foreign written by another program
     */
    public static void unpack(
            InputStream in, Compression compression, boolean foreign, TreeBuilder tree, int threads, Reporter reporter)
            throws IOException {
        try (Tasks tasks = new Tasks("unpack", threads);
                Blocks blocks = new Blocks(in, compression, tasks, threads + 1)) {
            new Unpacker(tree, tasks, blocks, reporter).run(foreign);
        }
    }

    private void run(boolean foreign) throws IOException {
        TarHeaderReader headers = new TarHeaderReader(this::readRecord, this::skip);
        ArchiveRoot root = null;
        for (TreeItem entry = headers.next(); entry != null; entry = headers.next()) {
            if (root == null && foreign && isAppleDouble(entry)) {
                readContent(null, entry.size());
                continue;
            } else if (root == null) {
                root = new ArchiveRoot(entry.path());
            }
            NewFile file = tree.add(root.strip(entry));
            if (file != null) {
                readContent(file, entry.size());
            }
        }
        readToEnd();
        tasks.finish();
    }

    /** The tar of macOS puts the root's extended attributes before the root, as a small file. */
    private boolean isAppleDouble(TreeItem entry) {
        boolean found = entry.kind() == TreeItem.Kind.FILE
                && entry.size() < TarFormat.BLOCK
                && entry.path().matches("(.*/)?\\._[^/]*");
        return found && skipped++ == 0;
    }

    private void skip(String name) {
        if (++skipped > MAX_SKIPPED) {
            throw new DamagedException("it holds more than " + Format.number(MAX_SKIPPED) + " pipes and devices");
        }
        reporter.warn("Skipping " + Text.quote(name) + ": pipes and devices are not restored.");
    }

    private void readRecord(byte[] into, int offset) throws IOException {
        needBytes();
        block.get(into, offset, TarFormat.RECORD);
    }

    private void readContent(@Nullable NewFile file, long size) throws IOException {
        long offset = 0;
        do {
            if (size > 0) {
                needBytes();
            }
            int length = (int) Math.min(size - offset, block.remaining());
            if (file != null) {
                pieces.add(new Piece(file, offset, block.position(), length));
            }
            block.position(block.position() + length + TarFormat.padding(length));
            offset += length;
        } while (offset < size);
    }

    private void needBytes() throws IOException {
        while (!block.hasRemaining()) {
            if (!advance()) {
                throw Blocks.cutShort();
            }
        }
    }

    /** Anything after the end mark would be lost without a word, and the codec's own checks come last. */
    private void readToEnd() throws IOException {
        for (int trailing = 0; trailing < MAX_TRAILING_BLOCKS; trailing++) {
            while (block.hasRemaining()) {
                if (block.getLong() != 0) {
                    throw new DamagedException("it has data after its end");
                }
            }
            if (!advance()) {
                return;
            }
        }
        throw new DamagedException("it has data after its end");
    }

    /** Hands the current block to a worker, and tells whether there is another. */
    private boolean advance() throws IOException {
        CancelledException.check();
        ByteBuffer done = block;
        List<Piece> batch = pieces;
        pieces = new ArrayList<>();
        if (done.isDirect()) {
            tasks.run(() -> {
                for (Piece piece : batch) {
                    piece.file.write(piece.offset, done.slice(piece.at, piece.length));
                }
                blocks.recycle(done);
            });
        }
        ByteBuffer next = blocks.next();
        block = next == null ? ByteBuffer.allocate(0) : next;
        return next != null;
    }
}
