package dev.gcscache.store;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How long one request has waited in vain, over all of its tries, and how long it may still wait. Time in which bytes
 * move does not count. The retry layer and the connection's watchdog both report here.
 */
public final class Patience {
    private static final int MAX_FACTOR = 16;
    private static final Duration NOTICEABLE = Duration.ofSeconds(2);
    private static final ThreadLocal<@Nullable Patience> CURRENT = new ThreadLocal<>();

    private final Predicate<Duration> isTooLong;
    private int factor = 1;
    private Duration earlier = Duration.ZERO;
    private Duration silence = Duration.ZERO;
    private Duration longestSilence = Duration.ZERO;
    private long tryStart = System.nanoTime();
    private boolean connected;

    Patience(Predicate<Duration> isTooLong) {
        this.isTooLong = isTooLong;
    }

    /** That of the request which this thread is sending. */
    public static Patience current() {
        return Objects.requireNonNullElseGet(CURRENT.get(), () -> new Patience(waited -> false));
    }

    void beginTry() {
        CURRENT.set(this);
        synchronized (this) {
            tryStart = System.nanoTime();
        }
    }

    synchronized void endTry() {
        CURRENT.remove();
        endSilence();
        connected = false;
    }

    /** The try takes a connection, which may be silent for the time that is returned. */
    public synchronized Duration connect(Duration stallTimeout) {
        if (!connected) {
            // It may have stood in line for a token behind a request that got no answer.
            earlier = earlier.plusNanos(System.nanoTime() - tryStart);
            connected = true;
        }
        return stallTimeout.multipliedBy(factor);
    }

    /** Hears how long the connection has been silent, and tells whether the build can wait no longer. */
    public synchronized boolean isOverAfter(Duration silent) {
        silence = silent;
        longestSilence = silent.compareTo(longestSilence) > 0 ? silent : longestSilence;
        return isTooLong.test(earlier.plus(silent));
    }

    /** The connection has been cut, or the try is over. */
    public synchronized void endSilence() {
        earlier = earlier.plus(longestSilence);
        longestSilence = Duration.ZERO;
        silence = Duration.ZERO;
    }

    synchronized void stalled() {
        factor = Math.min(MAX_FACTOR, factor * 2);
    }

    synchronized void paused(Duration delay) {
        earlier = earlier.plus(delay);
    }

    synchronized void progressed() {
        earlier = Duration.ZERO;
    }

    synchronized Duration waited() {
        return earlier.plus(silence);
    }

    /** Whether the request is at a standstill that the user would wonder about. */
    synchronized boolean isNoticeable() {
        return (connected ? silence : earlier).compareTo(NOTICEABLE) >= 0;
    }
}
