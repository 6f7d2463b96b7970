package dev.gcscache.machine;

import dev.gcscache.text.Format;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** How far the current step has come. Any thread may advance it. */
public final class Progress {
    private final AtomicLong done = new AtomicLong();
    private final Map<BooleanSupplier, String> notices = new ConcurrentHashMap<>();
    private volatile String activity = "";
    private volatile long total;

    private final BooleanSupplier awaited;

    public Progress() {
        this(() -> true);
    }

    public Progress(BooleanSupplier awaited) {
        this.awaited = awaited;
    }

    /** Work that the build is not waiting for leaves a core to the build. */
    public boolean isAwaited() {
        return awaited.getAsBoolean();
    }

    /** Starts a step. A total of 0 is unknown. */
    public void begin(String newActivity, long totalBytes) {
        done.set(0);
        total = totalBytes;
        activity = newActivity;
    }

    public void advance(long bytes) {
        done.addAndGet(bytes);
    }

    /** Shows a line in place of the step whenever the condition holds, until the result is run. */
    public Runnable showWhile(BooleanSupplier condition, String line) {
        notices.put(condition, line);
        return () -> notices.remove(condition);
    }

    /** One line for the user; empty before the first step. */
    public String describe() {
        for (Map.Entry<BooleanSupplier, String> notice : notices.entrySet()) {
            if (notice.getKey().getAsBoolean()) {
                return notice.getValue();
            }
        }
        long bytes = done.get();
        long all = total;
        if (all > 0) {
            return activity + ": " + Math.min(100, bytes * 100 / all) + "% of " + Format.bytes(all);
        }
        return bytes == 0 ? activity : activity + ": " + Format.bytes(bytes);
    }
}
