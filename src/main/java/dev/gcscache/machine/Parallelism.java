package dev.gcscache.machine;

/**
 * How much runs at once.
 *
 * @param threads for compressing and for files
 * @param bufferBytes the memory that transfers in flight may hold
 */
public record Parallelism(int threads, long bufferBytes) {

    public static Parallelism of(int threads) {
        long heap = Runtime.getRuntime().maxMemory();
        // Each thread holds a few blocks of a mebibyte, so a small heap bounds the threads as well.
        int affordable = (int) Math.max(2, Math.min(1024, heap / (32L << 20)));
        return new Parallelism(Math.min(threads, affordable), Math.min(heap / 4, (48L + 12L * threads) << 20));
    }

    public static int defaultThreads() {
        return Math.min(16, Runtime.getRuntime().availableProcessors());
    }

    /** Requests in flight when each is small: they wait on the network, not on the processor. */
    public int requests() {
        return threads == 1 ? 1 : 32;
    }

    /** Transfers in flight when each holds a buffer of this size. */
    public int transfers(int bytesEach) {
        return (int) Math.max(1, Math.min(requests(), bufferBytes / bytesEach));
    }
}
