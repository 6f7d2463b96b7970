package dev.gcscache.declared.npm;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.machine.InOrder;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the objects under the classic names of one entry. Its prefix may also hold other entries, since branch
 * {@code a/b} lies below cache {@code b} of branch {@code a}; their objects are never taken for its own.
 */
public final class EntryObjects {
    private final EntryAccess entry;
    private final ObjectStore store;
    private final Coordinates at;
    private volatile @Nullable List<String> neighbours;
    private volatile boolean mayList = true;

    public EntryObjects(EntryAccess entry) {
        this.store = entry.store();
        this.at = entry.at();
        this.entry = entry;
    }

    /** Visits the objects below a prefix. Returns false if the identity may not list. */
    public boolean list(String prefix, IoConsumer<ObjectInfo> action) throws IOException {
        Optional<ObjectStore.Page> first = mayList
                ? StoreException.tolerating(
                        () -> Optional.of(store.list(prefix, null)), Optional.empty(), StoreException.Kind.DENIED)
                : Optional.empty();
        mayList = first.isPresent();
        if (first.isPresent()) {
            store.forEach(prefix, first.get(), action);
        }
        return mayList;
    }

    /** Whether a listed object belongs to this entry's content, and not to a neighbour, a version or a store in progress. */
    public boolean isOwn(ObjectInfo object) throws IOException {
        if (neighbours == null) {
            List<String> found = new ArrayList<>();
            list(
                    at.nestedMetadata(),
                    metadata -> Coordinates.ofMetadata(at.app(), metadata.name())
                            .ifPresent(other -> found.add(other.content())));
            neighbours = found;
        }
        return !Coordinates.isWrittenOnce(object.name()) && neighbours.stream().noneMatch(object.name()::startsWith);
    }

    /** Null if it is damaged. Its files then stay until prune, which may list, finds them. */
    private @Nullable FileIndex fetchIndex(String name, ObjectInfo stored) throws IOException {
        try {
            FileIndex index = FileIndex.fetch(entry, name, stored);
            try {
                index.forEachFile(line -> {});
                return index;
            } catch (IOException | RuntimeException e) {
                index.close();
                throw e;
            }
        } catch (DamagedException e) {
            return null;
        } catch (StoreException e) {
            // An index that was seen a moment ago and is refused now has been deleted, which is a conflict.
            throw e.is(StoreException.Kind.HIDDEN) ? StoreException.changed(store.url(stored.name())) : e;
        }
    }

    /**
     * Visits the objects of an uncompressed content's files, one at a time. Where listing is not allowed, these are the
     * ones that the index in the store names.
     */
    public void forEachFileObject(String name, Predicate<String> wanted, IoConsumer<ObjectInfo> action)
            throws IOException {
        if (listFiles(name, object -> {
            if (wanted.test(object.name())) {
                action.accept(object);
            }
        })) {
            return;
        }
        Optional<ObjectInfo> stored = store.statIfVisible(at.index(name));
        if (stored.isPresent()) {
            try (FileIndex index = fetchIndex(name, stored.get())) {
                if (index != null) {
                    statFiles(index, wanted, action);
                }
            }
        }
    }

    /** Visits what lies under an uncompressed content's prefixes, except its index. Returns false if the identity may not list. */
    public boolean listFiles(String name, IoConsumer<ObjectInfo> action) throws IOException {
        return list(at.files(name), action)
                && list(at.extras(name), object -> {
                    if (!object.name().equals(at.index(name))) {
                        action.accept(object);
                    }
                });
    }

    /** Asks for the index's files by name, and visits those that exist, one at a time. */
    public void statFiles(FileIndex index, Predicate<String> wanted, IoConsumer<ObjectInfo> action) throws IOException {
        try (Tasks tasks = new Tasks("stat", entry.parallelism().requests())) {
            InOrder<Optional<ObjectInfo>> replies =
                    new InOrder<>(tasks, 2 * entry.parallelism().requests(), found -> {
                        if (found.isPresent()) {
                            action.accept(found.get());
                        }
                    });
            index.forEachFile(line -> {
                if (wanted.test(line.object())) {
                    replies.submit(() -> store.statIfVisible(line.object()));
                }
            });
            replies.finish();
        }
    }
}
