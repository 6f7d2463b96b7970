package dev.gcscache.entry;

import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Changes an object that other builds may change too. A conflict means that another write has succeeded, so racing writers all
 * come to an end.
 *
 * @param reread gives what stands now, after a write has failed
 */
public record ConditionalWrite<T>(Supplier<T> reread, ToLongFunction<T> generation) {
    public static final int UNTIL_WRITTEN = Integer.MAX_VALUE;

    /** How often a write may conflict with nothing that can be seen, as when the identity may not read. */
    private static final int BLIND_TRIES = 3;

    /** Makes the next content from what stands, and whatever that content names. A failure here is final. */
    public interface Change<T> {
        /** Null where nothing is left to write. */
        @Nullable
        Write of(T standing) throws IOException;
    }

    /** One request, on condition of the generation from which it was made. */
    public interface Write {
        void send();

        /** Hears of its failure, once the object has been read again. */
        default void failed(StoreException failure) {}
    }

    /** Starts from the object as it was last read, and tells whether a write has succeeded. */
    public boolean apply(T seen, int tries, Change<T> change) throws IOException {
        T standing = seen;
        int blind = 0;
        for (int left = tries - 1; ; left--) {
            long before = generation.applyAsLong(standing);
            Write write = change.of(standing);
            if (write == null) {
                return false;
            }
            try {
                write.send();
                return true;
            } catch (StoreException e) {
                if (left == 0) {
                    throw e;
                }
                standing = rereadAfter(e);
                write.failed(e);
                blind = generation.applyAsLong(standing) == before ? blind + 1 : 0;
                if (blind >= (e.is(StoreException.Kind.CONFLICT) ? BLIND_TRIES : 1)) {
                    throw e;
                }
            }
        }
    }

    private T rereadAfter(StoreException failure) {
        try {
            return reread.get();
        } catch (StoreException e) {
            throw failure.is(StoreException.Kind.CONFLICT) ? e : failure;
        }
    }
}
