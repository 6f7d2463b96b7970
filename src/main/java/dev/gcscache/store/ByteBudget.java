package dev.gcscache.store;

import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.util.concurrent.Semaphore;

/** Bounds the memory that small transfers hold at once. */
public final class ByteBudget {
    /** Anything larger is streamed in parts or ranges. */
    public static final int MAX_WHOLE = 8 << 20;

    private final Semaphore free;

    public ByteBudget(Parallelism parallelism) {
        this.free = new Semaphore((int) Math.min(1 << 30, Math.max(MAX_WHOLE, parallelism.bufferBytes() / 2)), true);
    }

    /** Waits for room, then lends a buffer of exactly this size. */
    public void lend(long size, IoConsumer<byte[]> user) throws IOException {
        int bytes = Math.toIntExact(size);
        try {
            free.acquire(bytes);
        } catch (InterruptedException e) {
            throw new CancelledException();
        }
        try {
            user.accept(new byte[bytes]);
        } finally {
            free.release(bytes);
        }
    }
}
