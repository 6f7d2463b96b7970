package dev.gcscache.entry;

import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Writes an entry's metadata on condition of the generation that was seen, and reads it again after each failure. */
public final class ConditionalWrite {
    /** How often a write may conflict with nothing that can be seen, as when the identity may not read. */
    private static final int BLIND_TRIES = 3;

    private final ObjectStore store;
    private final Coordinates at;
    private volatile @Nullable StoredEntry seen;

    /** One try, which starts from {@link #seen}. */
    public interface Try {
        /** Makes the next metadata, and whatever it names. A failure here is final. */
        void prepare() throws IOException;

        void write();

        /** Hears of a write that has failed, once the entry has been read again. */
        default void failed(StoreException failure) {}
    }

    /** {@code seen} is the entry as it was last read, or null if there was none. */
    public ConditionalWrite(ObjectStore store, Coordinates at, @Nullable StoredEntry seen) {
        this.store = store;
        this.at = at;
        this.seen = seen;
    }

    /** As last read or written. */
    public @Nullable StoredEntry seen() {
        return seen;
    }

    public long generation() {
        StoredEntry entry = seen;
        return entry == null ? ObjectStore.ABSENT : entry.generation();
    }

    public void reread() {
        seen = StoredEntry.readIfVisible(store, at).orElse(null);
    }

    public void write(Metadata metadata) {
        seen = StoredEntry.write(store, at, generation(), metadata);
    }

    public void write(Layers layers) {
        seen = StoredEntry.write(store, at, generation(), layers);
    }

    /** A conflict always means that another write has succeeded, so racing writers all come to an end. */
    public void repeatUntil(BooleanSupplier isOver, Try next) throws IOException {
        for (int blind = 0; !isOver.getAsBoolean(); ) {
            Optional.ofNullable(seen).ifPresent(entry -> entry.checkReplaceable(store));
            long generation = generation();
            next.prepare();
            try {
                next.write();
            } catch (StoreException e) {
                rereadAfter(e);
                next.failed(e);
                blind = generation() == generation ? blind + 1 : 0;
                if (blind >= (e.is(StoreException.Kind.CONFLICT) ? BLIND_TRIES : 1)) {
                    throw e;
                }
            }
        }
    }

    private void rereadAfter(StoreException failure) {
        try {
            reread();
        } catch (StoreException e) {
            throw failure.is(StoreException.Kind.CONFLICT) ? e : failure;
        }
    }
}
