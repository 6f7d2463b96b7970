package dev.gcscache.store.http;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** How a transport's latest request ended. Google's auth library drops this from some of its exceptions. */
public final class LastExchange {
    private volatile int status;
    private volatile @Nullable IOException failure;

    /** The reply's status, or 0 without one. */
    public int status() {
        return status;
    }

    /** Why the reply did not arrive whole, or null. */
    public @Nullable IOException failure() {
        return failure;
    }

    public void clear() {
        answered(0);
    }

    void answered(int newStatus) {
        status = newStatus;
        failure = null;
    }

    IOException broke(IOException newFailure) {
        failure = newFailure;
        return newFailure;
    }
}
