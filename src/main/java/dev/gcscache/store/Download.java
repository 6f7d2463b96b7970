package dev.gcscache.store;

import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Tasks;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.zip.CRC32C;

/**
 * One generation of an object as a stream, fetched ahead in parallel ranges. It throws no {@code IOException}. Its
 * end is reported only if the bytes match the object's CRC32C.
 */
public final class Download extends InputStream {
    private static final int RANGE = 4 << 20;

    /** The first ranges are short, so that unpacking starts early. */
    private static final int FIRST_RANGE = 1 << 20;

    private static final int MAX_RANGES = 12;

    private final ObjectStore store;
    private final ObjectInfo object;
    private final Progress progress;
    private final int window;
    private final Tasks tasks;
    private final Deque<Future<ByteBuffer>> ahead = new ArrayDeque<>();
    private final CRC32C crc = new CRC32C();
    private ByteBuffer current = ByteBuffer.allocate(0);
    private long requested;

    public Download(ObjectStore store, ObjectInfo object, Parallelism parallelism, Progress progress) {
        this(store, object, new byte[0], parallelism, progress);
    }

    /** Gives what follows the {@code start} of the object, which has arrived already. */
    public Download(ObjectStore store, ObjectInfo object, byte[] start, Parallelism parallelism, Progress progress) {
        this.requested = start.length;
        crc.update(start);
        progress.advance(start.length);
        this.store = store;
        this.object = object;
        this.progress = progress;
        this.window = Math.min(Math.max(MAX_RANGES, 2 * parallelism.threads()), parallelism.transfers(RANGE));
        this.tasks = new Tasks("download", window);
        while (ahead.size() < window && requested < object.size()) {
            request(current);
        }
    }

    private void request(ByteBuffer used) {
        long offset = requested;
        int length = (int) Math.min(object.size() - offset, offset < RANGE ? FIRST_RANGE : RANGE);
        requested += length;
        ahead.add(tasks.submit(() -> {
            ByteBuffer range = used.capacity() >= length ? used.clear().limit(length) : ByteBuffer.allocate(length);
            store.read(object.name(), object.generation(), offset, range);
            return range.flip();
        }));
    }

    @Override
    public int read() {
        return advance() ? current.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
        if (length > 0 && !advance()) {
            return -1;
        }
        int count = Math.min(length, current.remaining());
        current.get(bytes, offset, count);
        return count;
    }

    /** Reads whatever is left, which checks the whole. */
    public void verify() {
        while (advance()) {
            current.position(current.limit());
        }
    }

    private boolean advance() {
        if (current.hasRemaining()) {
            return true;
        } else if (requested < object.size() && current.capacity() > 0) {
            request(current);
        }
        if (ahead.isEmpty()) {
            if (!object.holds(requested, (int) crc.getValue())) {
                throw new DamagedException("its bytes do not match its CRC32C");
            }
            return false;
        }
        try {
            current = Tasks.await(ahead.remove());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        crc.update(current.array(), 0, current.limit());
        progress.advance(current.limit());
        return true;
    }

    @Override
    public void close() {
        tasks.close();
    }
}
