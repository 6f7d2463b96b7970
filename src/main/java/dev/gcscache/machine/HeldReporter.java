package dev.gcscache.machine;

import java.util.ArrayList;
import java.util.List;

/** Keeps the messages of work in the background out of other plugins' output, until the build waits for that work. */
public final class HeldReporter implements Reporter {
    private final Reporter target;
    private final List<Runnable> held = new ArrayList<>();
    private volatile boolean released;

    public HeldReporter(Reporter target) {
        this.target = target;
    }

    public synchronized void release() {
        held.forEach(Runnable::run);
        held.clear();
        released = true;
    }

    private synchronized void pass(Runnable message) {
        if (released) {
            message.run();
        } else {
            held.add(message);
        }
    }

    @Override
    public void debug(String message) {
        target.debug(message);
    }

    @Override
    public void info(String message) {
        pass(() -> target.info(message));
    }

    @Override
    public void warn(String message) {
        pass(() -> target.warn(message));
    }

    @Override
    public void progress(String message) {
        if (released) {
            target.progress(message);
        }
    }

    @Override
    public void endProgress() {
        if (released) {
            target.endProgress();
        }
    }

    @Override
    public boolean isAwaited() {
        return released;
    }
}
