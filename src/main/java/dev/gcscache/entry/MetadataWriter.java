package dev.gcscache.entry;

import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One writer's hold on an entry. It takes the turn with a conditional write of the metadata, and has it until it finishes or a
 * later writer takes it, so nobody waits.
 */
public final class MetadataWriter {
    private final ConditionalWrite entry;
    private final String id = HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
    private final List<Version> dropped = new ArrayList<>();
    private boolean mayHaveTaken;

    /** The next metadata, given that which stands and its generation. */
    @FunctionalInterface
    public interface Change {
        Metadata apply(Metadata standing, long generation);
    }

    /** {@code seen} is the entry as it was last read, or null if there was none. */
    public MetadataWriter(EntryAccess to, @Nullable StoredEntry seen) {
        this.entry = new ConditionalWrite(to.store(), to.at(), seen);
    }

    public String id() {
        return id;
    }

    /** As last read or written. */
    public Metadata metadata() {
        StoredEntry seen = entry.seen();
        Metadata metadata = seen == null ? null : seen.metadata();
        return metadata == null ? Metadata.blank(seen != null) : metadata;
    }

    public long generation() {
        return entry.generation();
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
                    entry.write(next);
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
        entry.reread();
        return metadata().ledger().isTurnOf(id);
    }

    /** Shows the latest version to older readers, and tells whether the turn was still this writer's. */
    public boolean finish(Change change) throws IOException {
        write(change, () -> !metadata().ledger().isTurnOf(id));
        return isLatest();
    }

    private boolean isLatest() {
        return metadata().ledger().writers().indexOf(id) == 0;
    }

    private synchronized void write(Change change, BooleanSupplier isOver) throws IOException {
        entry.repeatUntil(isOver, new ConditionalWrite.Try() {
            private Metadata before = metadata();
            private Metadata after = before;

            @Override
            public void prepare() {
                before = metadata();
                after = change.apply(before, generation());
            }

            @Override
            public void write() {
                mayHaveTaken = true;
                entry.write(after);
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
        });
    }

    private void noteDropped(Metadata before, Metadata after) {
        List<String> kept = after.versions().stream().map(Version::id).toList();
        before.versions().stream()
                .filter(version -> !version.isInPlace() && !kept.contains(version.id()))
                .forEach(dropped::add);
    }
}
