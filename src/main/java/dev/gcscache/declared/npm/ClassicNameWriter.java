package dev.gcscache.declared.npm;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.ClassicName;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Ledger;
import dev.gcscache.entry.Metadata;
import dev.gcscache.entry.MetadataWriter;
import dev.gcscache.entry.Version;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** The second half of a store: the writer whose turn it is fills the classic names, and then the classic fields. */
public record ClassicNameWriter(EntryAccess to, MetadataWriter writer, EntryObjects objects) {
    /** Each round that fails was spoilt by a late write of a build that has lost its turn, and those soon end. */
    private static final int FRUITLESS_ROUNDS = 20;

    /** Copies the latest version's archives there. Tells whether the turn lasted. */
    public boolean showLatest() throws IOException {
        Version latest = writer.metadata().latest().orElse(null);
        return latest != null
                && fill(
                        latest.contents().stream()
                                .map(content -> NameChange.copy(to, latest, content))
                                .toList(),
                        to.parallelism().requests(),
                        UnaryOperator.identity());
    }

    /**
     * Clears what earlier writers left, makes the changes, and finishes the turn. Tells whether the turn lasted.
     *
     * @param threads how many of the changes run at once
     * @param last a change of the metadata that comes with the end of the turn
     */
    boolean fill(List<? extends NameChange> changes, int threads, UnaryOperator<Metadata> last) throws IOException {
        Ledger ledger = writer.metadata().ledger();
        if (!ledger.isTurnOf(writer.id())) {
            return false;
        }
        List<Ledger.Claim> over =
                ledger.claims().stream().filter(claim -> !claim.isLive()).toList();
        return apply(clearing(ledger, over), 1)
                && apply(changes, threads)
                && writer.finish((standing, generation) -> last.apply(standing).finished(over));
    }

    private List<NameChange> clearing(Ledger ledger, List<Ledger.Claim> over) {
        List<ClassicName> kept = new ArrayList<>(ledger.writing());
        List<NameChange> changes = new ArrayList<>();
        for (Ledger.Claim claim : ledger.claims()) {
            if (!over.contains(claim) && claim.classicName().isArchive() && !kept.contains(claim.classicName())) {
                kept.add(claim.classicName());
                changes.add(NameChange.block(to, claim.classicName()));
            }
        }
        ledger.claims().stream()
                .map(Ledger.Claim::classicName)
                .filter(classicName -> !kept.contains(classicName))
                .forEach(classicName -> changes.add(new NameRemoval(to, objects, classicName, kept)));
        return changes;
    }

    private boolean apply(List<? extends NameChange> changes, int threads) throws IOException {
        List<NameChange> left = new CopyOnWriteArrayList<>(changes);
        for (int fruitless = 1; !left.isEmpty(); fruitless++) {
            long before = progress(changes, left);
            try {
                if (!round(left, threads)) {
                    return false;
                }
            } catch (StoreException e) {
                // To an identity that may not list, an object that a later writer has deleted is refused.
                if (e.is(StoreException.Kind.DENIED) && !writer.isStillMine()) {
                    return false;
                }
                fruitless = progress(changes, left) > before ? 0 : fruitless;
                if (!e.is(StoreException.Kind.CONFLICT) || fruitless == FRUITLESS_ROUNDS) {
                    throw e;
                }
            }
        }
        return true;
    }

    private static long progress(List<? extends NameChange> all, List<NameChange> left) {
        return all.stream().mapToLong(NameChange::written).sum() - left.size();
    }

    /** Takes the changes that it has made off the list. Tells whether the turn was still this writer's. */
    private boolean round(List<NameChange> left, int threads) throws IOException {
        Map<NameChange, NameChange.Writes> plans = Collections.synchronizedMap(new IdentityHashMap<>());
        try {
            forEach(left, threads, change -> plans.put(change, change.plan()));
            if (!writer.isStillMine()) {
                return false;
            }
            forEach(left, threads, change -> {
                requireNonNull(plans.get(change)).run();
                left.remove(change);
            });
            return true;
        } finally {
            for (NameChange.Writes writes : plans.values()) {
                writes.close();
            }
        }
    }

    private static void forEach(List<NameChange> changes, int threads, IoConsumer<NameChange> action)
            throws IOException {
        try (ParallelWrites tasks = new ParallelWrites(threads)) {
            for (NameChange change : changes) {
                tasks.run(() -> action.accept(change));
            }
            tasks.finish();
        }
    }
}
