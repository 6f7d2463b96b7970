package dev.gcscache.declared.npm;

import dev.gcscache.machine.Tasks;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Parallel writes that stop at a conflict, but only when those under way have ended. Cutting them off would leave it
 * unknown whether they have landed.
 */
final class ParallelWrites implements AutoCloseable {
    private final Tasks tasks;
    private final AtomicReference<@Nullable StoreException> first = new AtomicReference<>();

    ParallelWrites(int threads) {
        tasks = new Tasks("write", threads);
    }

    void run(Tasks.Task step) throws IOException {
        if (first.get() != null) {
            finish();
        }
        tasks.run(() -> runHere(step));
    }

    /** Runs a step on the calling thread. */
    void runHere(Tasks.Task step) throws IOException {
        try {
            if (first.get() == null) {
                step.run();
            }
        } catch (StoreException e) {
            if (!e.is(StoreException.Kind.CONFLICT)) {
                throw e;
            }
            first.compareAndSet(null, e);
        }
    }

    void finish() throws IOException {
        tasks.finish();
        StoreException conflict = first.get();
        if (conflict != null) {
            throw conflict;
        }
    }

    @Override
    public void close() {
        tasks.close();
    }
}
