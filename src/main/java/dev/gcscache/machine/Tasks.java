package dev.gcscache.machine;

import static java.util.Objects.requireNonNull;

import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Threads for one piece of work. Closing cancels what is left and returns only when every thread has ended. */
public final class Tasks implements AutoCloseable {
    /** An idle thread ends by itself, in case Maven gives up on a build without a word. */
    private static final int IDLE_SECONDS = 10;

    private final List<Thread> started = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final ThreadPoolExecutor pool;
    private final Executor executor;
    private final Semaphore slots;
    private final int capacity;

    /** Work without a result. */
    @FunctionalInterface
    public interface Task {
        void run() throws IOException;
    }

    public Tasks(String name, int threads) {
        this(name, threads, Math.max(1, 2 * threads));
    }

    /** With no threads, the caller does the work at once, which is faster where there is little. {@code capacity} bounds the steps that {@link #run} has accepted and not yet finished. */
    public Tasks(String name, int threads, int capacity) {
        this.capacity = capacity;
        this.slots = new Semaphore(capacity);
        int size = Math.max(1, threads);
        this.pool = new ThreadPoolExecutor(
                size, size, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                    Thread thread = new Thread(work, "gcs-cache-" + name);
                    thread.setDaemon(true);
                    started.add(thread);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        this.executor = threads == 0 ? Runnable::run : pool;
    }

    /** Starts work whose result the caller collects with {@link #await}. */
    public <T> Future<T> submit(IoSupplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        executor.execute(task);
        return task;
    }

    /** Starts a step, after waiting for room. Throws the first failure of an earlier step. */
    public void run(Task step) throws IOException {
        acquire(1);
        executor.execute(() -> {
            try {
                if (failure.get() == null) {
                    step.run();
                }
            } catch (IOException | RuntimeException | Error e) {
                if (failure.compareAndSet(null, e)) {
                    // Wakes the caller at once, although other steps may still be retrying.
                    slots.release(capacity);
                }
            } finally {
                slots.release();
            }
        });
    }

    /** Waits for every step, or throws the first failure. */
    public void finish() throws IOException {
        acquire(capacity);
        slots.release(capacity);
    }

    private void acquire(int count) throws IOException {
        rethrowFailure();
        try {
            slots.acquire(count);
        } catch (InterruptedException e) {
            throw new CancelledException();
        }
        rethrowFailure();
    }

    private void rethrowFailure() throws IOException {
        Throwable first = failure.get();
        if (first != null) {
            throw rethrow(first);
        }
    }

    /** The work's result, or its own exception. */
    public static <T> T await(Future<T> future) throws IOException {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new CancelledException();
        } catch (ExecutionException e) {
            throw rethrow(requireNonNull(e.getCause()));
        }
    }

    private static IOException rethrow(Throwable cause) {
        if (cause instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (cause instanceof Error error) {
            throw error;
        }
        return (IOException) cause;
    }

    /** Waits for a thread to end, and keeps an interrupt for later. */
    public static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
        started.forEach(Tasks::join);
    }

    /** Starts work whose result and failure matter to nobody. */
    public void attempt(Runnable work) {
        pool.execute(new FutureTask<>(work, true));
    }

    /** Gives the work some time to end, in whatever way. */
    public static void awaitAtMost(Future<?> work, Duration time) {
        try {
            work.get(time.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            throw new CancelledException();
        } catch (ExecutionException | TimeoutException e) {
            // The caller does without it.
        }
    }
}
