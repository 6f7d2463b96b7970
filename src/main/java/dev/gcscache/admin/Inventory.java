package dev.gcscache.admin;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.machine.Tasks;
import dev.gcscache.session.Session;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.LongBag;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Everything that one app has in the store, at one moment. */
final class Inventory {
    private final Map<String, ListedEntry> byPrefix = new ConcurrentHashMap<>();
    /** The name and generation of each content object but the results of goals, as a hash. */
    private final LongBag seen = new LongBag();

    private final Map<String, BranchResults> results = new TreeMap<>();

    private Inventory() {}

    static Inventory take(String app, Session session) throws IOException {
        Inventory inventory = new Inventory();
        ObjectStore store = session.store();
        session.progress().begin("Listing the entries of " + app, 0);
        try (Tasks tasks = new Tasks("list", session.parallelism().requests())) {
            store.forEach(Coordinates.metadataRoot(app), object -> {
                Coordinates at = Coordinates.ofMetadata(app, object.name()).orElse(null);
                if (at != null) {
                    tasks.run(
                            () -> StoredEntry.read(store, at).ifPresent(entry -> inventory.add(entry, object, store)));
                }
            });
            tasks.finish();
        }
        store.forEach(Coordinates.contentRoot(app), object -> {
            String branch = Coordinates.branchOfGoalResult(app, object.name()).orElse(null);
            if (branch == null) {
                inventory.seen.add(hash(object));
                inventory.ownerOf(object).ifPresent(owner -> owner.add(object));
            } else {
                inventory
                        .results
                        .computeIfAbsent(branch, key -> new BranchResults(branch, new ArrayList<>()))
                        .objects()
                        .add(object);
            }
        });
        return inventory;
    }

    private void add(StoredEntry entry, ObjectInfo listed, ObjectStore store) {
        ListedEntry cache = new ListedEntry(
                entry,
                entry.generation() == listed.generation()
                        ? listed
                        : store.stat(listed.name()).orElse(listed));
        byPrefix.put(cache.at().content(), cache);
    }

    private static long hash(ObjectInfo object) {
        return Hashes.mix(Hashes.of(object.name()), object.generation());
    }

    /** By branch, then by cache. */
    List<ListedEntry> within(Scope scope) {
        return byPrefix.values().stream()
                .filter(cache -> scope.covers(cache))
                .sorted(Comparator.comparing((ListedEntry cache) -> cache.at().branch())
                        .thenComparing(cache -> cache.at().cacheName()))
                .toList();
    }

    List<BranchResults> resultsWithin(Scope scope) {
        return results.values().stream().filter(scope::covers).toList();
    }

    /** The content prefixes of the entries that were stored after the inventory was taken. */
    List<String> storedSince(String app, ObjectStore store) throws IOException {
        List<String> prefixes = new ArrayList<>();
        store.forEach(
                Coordinates.metadataRoot(app),
                object -> Coordinates.ofMetadata(app, object.name()).ifPresent(at -> {
                    ListedEntry known = byPrefix.get(at.content());
                    if (known == null || known.entry().generation() != object.generation()) {
                        prefixes.add(at.content());
                    }
                }));
        return prefixes;
    }

    /** Whether this very generation was there when the inventory was taken. */
    boolean saw(ObjectInfo object) {
        return seen.contains(hash(object));
    }

    /** The innermost entry that claims the object. */
    Optional<ListedEntry> ownerOf(ObjectInfo object) {
        String name = object.name();

        for (int slash = name.lastIndexOf('/'); slash > 0; slash = name.lastIndexOf('/', slash - 1)) {
            ListedEntry cache = byPrefix.get(name.substring(0, slash + 1));
            if (cache != null && cache.claims(object)) {
                return Optional.of(cache);
            }
        }
        return Optional.empty();
    }
}
