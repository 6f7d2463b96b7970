package dev.gcscache.machine;

import java.io.IOException;

/** Work with a result that may touch files. */
@FunctionalInterface
public interface IoSupplier<T> {
    T get() throws IOException;
}
