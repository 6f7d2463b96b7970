package dev.gcscache.machine;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;

/** Runs work ahead on other threads, and hands the results to the calling thread in the order of submission. */
public final class InOrder<T> {
    private final Tasks tasks;
    private final int window;
    private final IoConsumer<T> receiver;
    private final Deque<Future<T>> ahead = new ArrayDeque<>();

    /** {@code window} bounds the results that wait. */
    public InOrder(Tasks tasks, int window, IoConsumer<T> receiver) {
        this.tasks = tasks;
        this.window = window;
        this.receiver = receiver;
    }

    public void submit(IoSupplier<T> work) throws IOException {
        ahead.add(tasks.submit(work));
        if (ahead.size() > window) {
            receiver.accept(Tasks.await(ahead.remove()));
        }
    }

    public void finish() throws IOException {
        while (!ahead.isEmpty()) {
            receiver.accept(Tasks.await(ahead.remove()));
        }
    }
}
