package dev.gcscache.archive;

import dev.gcscache.files.Listing;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Tasks;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Turns a listing into a compressed tar stream. The calling thread lays the stream out in blocks, and workers fill
 * each block with its files and compress it. The same tree always gives the same digest.
 *
 * @param root the name of the tree's root in the archive
 */
public record Packer(Listing listing, String root, int threads, Progress progress) {
    private static final ByteBuffer ZEROS =
            ByteBuffer.allocate(2 * TarFormat.RECORD).asReadOnlyBuffer();

    /** Hands the archive to {@code sink}, piece by piece and in order, and returns its digest. */
    public String pack(Compression compression, int level, IoConsumer<ByteBuffer> sink) throws IOException {
        try (Run run = new Run(() -> BlockCodec.of(compression, level), sink)) {
            return run.all();
        }
    }

    /** The digest that {@link #pack} would return, at the price of reading the files. */
    public String digest() throws IOException {
        try (Run run = new Run(() -> null, piece -> {})) {
            return run.all();
        }
    }

    private record Slice(TreeItem entry, long offset, int at, int length) {}

    /** Direct buffers: files and zlib use them without a copy, and without holding up the garbage collector. */
    private final class Block {
        final ByteBuffer raw = ByteBuffer.allocateDirect(TarFormat.BLOCK);
        final ByteBuffer out;
        final List<Slice> slices = new ArrayList<>();
        final @Nullable BlockCodec codec;
        long checks;

        Block(@Nullable BlockCodec codec) {
            this.codec = codec;
            this.out = ByteBuffer.allocateDirect(codec == null ? 0 : BlockCodec.MAX_COMPRESSED);
        }

        Block fill() throws IOException {
            for (Slice slice : slices) {
                listing.read(slice.entry, slice.offset, raw.slice(slice.at, slice.length));
                progress.advance(slice.length);
            }
            // Two CRCs with different polynomials make a 64-bit check that costs next to nothing.
            CRC32 first = new CRC32();
            CRC32C second = new CRC32C();
            first.update(raw.duplicate());
            second.update(raw.duplicate());
            checks = first.getValue() << 32 | second.getValue();
            if (codec != null) {
                codec.compress(raw, out);
            }
            return this;
        }
    }

    private final class Run implements AutoCloseable {
        private final Supplier<@Nullable BlockCodec> codecs;
        private final IoConsumer<ByteBuffer> sink;
        private final Tasks tasks = new Tasks("pack", threads);
        private final TarHeaderWriter headers = new TarHeaderWriter(root);
        private final MessageDigest digest = Hashes.digest("SHA-256");
        private final Deque<Future<Block>> inFlight = new ArrayDeque<>();
        private final List<Block> blocks = new ArrayList<>();
        private Block current;

        Run(Supplier<@Nullable BlockCodec> codecs, IoConsumer<ByteBuffer> sink) {
            this.codecs = codecs;
            this.sink = sink;
            this.current = new Block(codecs.get());
            blocks.add(current);
        }

        String all() throws IOException {
            listing.forEach(this::add);
            put(ZEROS.duplicate());
            submit();
            while (!inFlight.isEmpty()) {
                drain();
            }
            return Hashes.hex(digest);
        }

        private void add(TreeItem entry) throws IOException {
            put(headers.write(entry));
            if (entry.kind() == TreeItem.Kind.FILE) {
                for (long offset = 0; offset < entry.size(); ) {
                    int length = (int) Math.min(entry.size() - offset, room());
                    int at = current.raw.position();
                    current.slices.add(new Slice(entry, offset, at, length));
                    current.raw.position(at + length);
                    offset += length;
                }
                put(ZEROS.slice(0, TarFormat.padding(entry.size())));
            }
        }

        private void put(ByteBuffer bytes) throws IOException {
            while (bytes.hasRemaining()) {
                int end = bytes.limit();
                bytes.limit(Math.min(end, bytes.position() + room()));
                current.raw.put(bytes);
                bytes.limit(end);
            }
        }

        /** The free bytes of the current block, after moving on from a full one. */
        private int room() throws IOException {
            if (!current.raw.hasRemaining()) {
                submit();
                if (inFlight.size() > (progress.isAwaited() ? 2 * threads : threads - 2)) {
                    current = drain();
                } else {
                    current = new Block(codecs.get());
                    blocks.add(current);
                }
            }
            return current.raw.remaining();
        }

        private void submit() {
            current.raw.flip();
            inFlight.add(tasks.submit(current::fill));
        }

        private Block drain() throws IOException {
            CancelledException.check();
            Block block = Tasks.await(inFlight.remove());
            digest.update(ByteBuffer.allocate(Long.BYTES).putLong(block.checks).array());
            sink.accept(block.out);
            block.raw.clear();
            block.slices.clear();
            return block;
        }

        @Override
        public void close() {
            tasks.close();
            for (Block block : blocks) {
                if (block.codec != null) {
                    block.codec.close();
                }
            }
        }
    }
}
