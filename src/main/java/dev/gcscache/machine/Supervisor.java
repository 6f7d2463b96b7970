package dev.gcscache.machine;

import dev.gcscache.text.CancelledException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Watches one load or store: shows its progress, and interrupts it at its deadline or on Ctrl-C. */
public final class Supervisor implements AutoCloseable {
    private static final long TICK_MILLIS = 200;
    private static final Duration QUIET = Duration.ofSeconds(2);

    /** The time that a clean-up gets on the network before it is interrupted in turn. */
    private static final Duration GRACE = Duration.ofSeconds(3);

    private static final Duration EXIT_WAIT = Duration.ofSeconds(30);

    private final Thread worker = Thread.currentThread();
    private final CountDownLatch finished = new CountDownLatch(1);
    private final Progress progress;
    private final Thread hook = new Thread(this::onExit, "gcs-cache-exit");
    private final Thread timer = new Thread(this::watch, "gcs-cache-timer");
    private final Reporter reporter;
    private final long start = System.nanoTime();
    private long nextInterrupt;
    private boolean interrupted;
    private volatile boolean exiting;

    private Supervisor(Duration timeout, Reporter reporter) {
        this.reporter = reporter;
        this.progress = new Progress(reporter::isAwaited);
        this.nextInterrupt = start + timeout.toNanos();
    }

    /** Watches the calling thread until {@link #close}. */
    public static Supervisor start(Duration timeout, Reporter reporter) {
        Supervisor supervisor = new Supervisor(timeout, reporter);
        try {
            Runtime.getRuntime().addShutdownHook(supervisor.hook);
        } catch (IllegalStateException alreadyExiting) {
            throw new CancelledException();
        }
        supervisor.timer.setDaemon(true);
        supervisor.timer.start();
        return supervisor;
    }

    public Progress progress() {
        return progress;
    }

    public synchronized boolean timedOut() {
        return interrupted && !exiting;
    }

    public boolean exiting() {
        return exiting;
    }

    private void watch() {
        while (!awaitFinish(TICK_MILLIS)) {
            interruptIfDue();
            String line = progress.describe();
            if (!line.isEmpty() && System.nanoTime() - start > QUIET.toNanos()) {
                reporter.progress(line);
            }
        }
    }

    private synchronized void interruptIfDue() {
        if (finished.getCount() > 0 && System.nanoTime() - nextInterrupt >= 0) {
            interrupted = true;
            nextInterrupt = System.nanoTime() + GRACE.toNanos();
            worker.interrupt();
        }
    }

    private void onExit() {
        exiting = true;
        synchronized (this) {
            nextInterrupt = System.nanoTime();
            interruptIfDue();
        }
        awaitFinish(EXIT_WAIT.toMillis());
    }

    private boolean awaitFinish(long millis) {
        try {
            return finished.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            return true;
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            finished.countDown();
            if (interrupted) {
                Thread.interrupted();
            }
        }
        Tasks.join(timer);
        reporter.endProgress();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyExiting) {
            exiting = true;
        }
    }
}
