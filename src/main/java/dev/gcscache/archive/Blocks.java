package dev.gcscache.archive;

import dev.gcscache.machine.Tasks;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The tar stream of a compressed archive, in blocks of whole records. Our own gzip members are inflated ahead on
 * the workers; any other stream is decompressed by the calling thread.
 */
final class Blocks implements AutoCloseable {
    private static final int COPY_BUFFER = 64 << 10;

    private final PushbackInputStream in;
    private final Compression compression;
    private final Tasks tasks;
    private final int readAhead;
    private final Deque<Future<ByteBuffer>> inflating = new ArrayDeque<>();
    private final Queue<ByteBuffer> spare = new ConcurrentLinkedQueue<>();
    private final byte[] copy = new byte[COPY_BUFFER];
    private @Nullable InputStream serial;
    private boolean membersOver;
    private boolean ended;

    /** {@code in} fails with unchecked exceptions only, so that an {@code IOException} here is the codec's. */
    Blocks(InputStream in, Compression compression, Tasks tasks, int readAhead) {
        this.in = new PushbackInputStream(in, GzipMember.HEADER) {
            /** Before Java 23, the gzip stream goes on to the next member only if this says that there is more. */
            @Override
            public int available() {
                return 1;
            }

            @Override
            public void close() {}
        };
        this.compression = compression;
        this.tasks = tasks;
        this.readAhead = readAhead;
        this.membersOver = compression != Compression.GZIP;
    }

    /** The next block, or null at the end. Give it back with {@link #recycle}. */
    @Nullable
    ByteBuffer next() {
        try {
            while (!membersOver && inflating.size() < readAhead) {
                startMember();
            }
            ByteBuffer block = inflating.isEmpty() ? readSerially() : Tasks.await(inflating.remove());
            if (block != null && block.remaining() % TarFormat.RECORD != 0) {
                throw cutShort();
            }
            return block;
        } catch (EOFException e) {
            throw cutShort();
        } catch (IOException e) {
            throw new DamagedException(
                    "it is not a valid " + Text.lower(compression) + " stream (" + e.getMessage() + ")", e);
        }
    }

    static DamagedException cutShort() {
        return new DamagedException("it is cut short");
    }

    /** Thread-safe. */
    void recycle(ByteBuffer block) {
        if (block.capacity() == BlockCodec.MAX_COMPRESSED) {
            spare.add(block);
        }
    }

    /** A build unpacks thousands of tiny archives, for which clearing a whole block would be most of the work. */
    private ByteBuffer take(int size) {
        ByteBuffer buffer = spare.poll();
        return buffer != null
                ? buffer.clear()
                : ByteBuffer.allocateDirect(
                        size >= 0 && size < TarFormat.BLOCK / 4 ? size + 1 : BlockCodec.MAX_COMPRESSED);
    }

    private void startMember() throws IOException {
        byte[] header = in.readNBytes(GzipMember.HEADER);
        in.unread(header);
        int length = GzipMember.length(header);
        if (length < 0) {
            membersOver = true;
            ended = header.length == 0;
            return;
        }
        ByteBuffer member = fill(in, take(length).limit(length));
        if (member.remaining() < length) {
            throw cutShort();
        }
        inflating.add(tasks.submit(() -> {
            ByteBuffer raw = take(GzipMember.rawLength(member));
            GzipMember.inflate(member, raw);
            recycle(member);
            return raw;
        }));
    }

    private @Nullable ByteBuffer readSerially() throws IOException {
        if (ended) {
            return null;
        } else if (serial == null) {
            serial = compression == Compression.GZIP ? new GZIPInputStream(in, COPY_BUFFER) : ZstdCodec.decompress(in);
        }
        ByteBuffer block = fill(serial, take(TarFormat.BLOCK).limit(TarFormat.BLOCK));
        return block.hasRemaining() ? block : null;
    }

    private ByteBuffer fill(InputStream from, ByteBuffer buffer) throws IOException {
        while (buffer.hasRemaining()) {
            int read = from.read(copy, 0, Math.min(copy.length, buffer.remaining()));
            if (read < 0) {
                break;
            }
            buffer.put(copy, 0, read);
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        if (serial != null) {
            serial.close();
        }
    }
}
