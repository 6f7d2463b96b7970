package dev.gcscache.text;

import java.util.Arrays;

/** Many longs at eight bytes each: fill it, then ask it. Thread-safe. */
public final class LongBag {
    private long[] values = new long[64];
    private int size;
    private boolean sorted = true;

    public synchronized void add(long value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        values[size++] = value;
        sorted = false;
    }

    public synchronized boolean contains(long value) {
        return find(value) >= 0;
    }

    /** Whether the value was added more than once. */
    public synchronized boolean repeats(long value) {
        int at = find(value);
        return at >= 0 && ((at > 0 && values[at - 1] == value) || (at + 1 < size && values[at + 1] == value));
    }

    private int find(long value) {
        if (!sorted) {
            Arrays.sort(values, 0, size);
            sorted = true;
        }
        return Arrays.binarySearch(values, 0, size, value);
    }
}
