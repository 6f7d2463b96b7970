package dev.gcscache.machine;

import java.io.IOException;

/** A consumer that may touch files. */
@FunctionalInterface
public interface IoConsumer<T> {
    void accept(T value) throws IOException;
}
