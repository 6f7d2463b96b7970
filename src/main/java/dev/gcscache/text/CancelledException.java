package dev.gcscache.text;

import java.time.Duration;
import java.util.concurrent.locks.Lock;

/** The thread was interrupted. Whoever throws this clears the flag, so that the clean-up can do its work. */
public final class CancelledException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CancelledException() {
        super("Interrupted");
    }

    /** A cancellation point for loops that do not block. */
    public static void check() {
        if (Thread.interrupted()) {
            throw new CancelledException();
        }
    }

    public static void sleep(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw new CancelledException();
        }
    }

    /** Waits for a lock whose holder may be waiting for the network. */
    public static void lock(Lock lock) {
        try {
            lock.lockInterruptibly();
        } catch (InterruptedException e) {
            throw new CancelledException();
        }
    }
}
