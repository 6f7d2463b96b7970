package dev.gcscache.entry;

import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One writer's hold on an entry. It takes the turn with a conditional write of the metadata, and has it until it finishes or a
 * later writer takes it, so nobody waits.
 */
public final class MetadataWriter {
    private final EntryAccess to;
    private final String id = Coordinates.newId();
    private final List<Version> dropped = new ArrayList<>();
    private volatile @Nullable StoredEntry seen;
    private boolean mayHaveTaken;

    /** The next metadata, given that which stands and its generation. */
    @FunctionalInterface
    public interface Change {
        Metadata apply(Metadata standing, long generation);
    }

    /** {@code seen} is the entry as it was last read, or null if there was none. */
    public MetadataWriter(EntryAccess to, @Nullable StoredEntry seen) {
        this.to = to;
        this.seen = seen;
    }

    public String id() {
        return id;
    }

    /** As last read or written. */
    public Metadata metadata() {
        StoredEntry entry = seen;
        Metadata metadata = entry == null ? null : entry.metadata();
        return metadata == null ? Metadata.blank(entry != null) : metadata;
    }

    public long generation() {
        StoredEntry entry = seen;
        return entry == null ? ObjectStore.ABSENT : entry.generation();
    }

    /** False only if it is certain that the metadata has never named this writer. */
    public boolean mayHaveTaken() {
        return mayHaveTaken;
    }

    /** The versions that this writer has taken off the list. Their archives are its to delete. */
    public List<Version> dropped() {
        return dropped;
    }

    /** Writes once, and returns false if the entry has changed. */
    public boolean writeUnlessChanged(Metadata next) {
        return StoreException.tolerating(
                () -> {
                    put(next);
                    return true;
                },
                false,
                StoreException.Kind.CONFLICT);
    }

    /** The change must give the turn to {@link #id}. */
    public void take(Change change) throws IOException {
        write(change, () -> metadata().ledger().writers().contains(id));
    }

    /** Asks the store. */
    public synchronized boolean isStillMine() {
        return reread().ledger().isTurnOf(id);
    }

    /** Shows the latest version to older readers, and tells whether the turn was still this writer's. */
    public boolean finish(Change change) throws IOException {
        write(change, () -> !metadata().ledger().isTurnOf(id));
        return isLatest();
    }

    private boolean isLatest() {
        return metadata().ledger().writers().indexOf(id) == 0;
    }

    private Metadata reread() {
        seen = StoredEntry.readIfVisible(to.store(), to.at()).orElse(null);
        return metadata();
    }

    private void put(Metadata next) {
        seen = StoredEntry.write(to.store(), to.at(), generation(), next);
    }

    private synchronized void write(Change change, BooleanSupplier isOver) throws IOException {
        new ConditionalWrite<Metadata>(this::reread, standing -> generation())
                .apply(
                        metadata(),
                        ConditionalWrite.UNTIL_WRITTEN,
                        before -> isOver.getAsBoolean() ? null : prepare(before, change, isOver));
    }

    private ConditionalWrite.Write prepare(Metadata before, Change change, BooleanSupplier isOver) {
        Optional.ofNullable(seen).ifPresent(entry -> entry.checkReplaceable(to.store()));
        Metadata after = change.apply(before, generation());
        return new ConditionalWrite.Write() {
            @Override
            public void send() {
                mayHaveTaken = true;
                put(after);
                noteDropped(before, after);
            }

            @Override
            public void failed(StoreException failure) {
                boolean landed = metadata().ledger().writers().contains(id);
                if (landed && isOver.getAsBoolean() && (!before.ledger().isTurnOf(id) || isLatest())) {
                    noteDropped(before, after);
                }
                // A write that got no answer may yet land.
                mayHaveTaken = landed || failure.is(StoreException.Kind.UNAVAILABLE);
            }
        };
    }

    private void noteDropped(Metadata before, Metadata after) {
        List<String> kept = after.versions().stream().map(Version::id).toList();
        before.versions().stream()
                .filter(version -> !version.isInPlace() && !kept.contains(version.id()))
                .forEach(dropped::add);
    }
}
