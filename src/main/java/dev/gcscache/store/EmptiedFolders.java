package dev.gcscache.store;

import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The folders of deleted objects, which a bucket with a hierarchical namespace keeps until they are deleted too. */
public final class EmptiedFolders {
    private final ObjectStore store;
    private final Parallelism parallelism;
    private final Reporter reporter;
    private final NavigableMap<Integer, NavigableSet<String>> deepestFirst = new TreeMap<>(Comparator.reverseOrder());
    private volatile boolean futile;

    public EmptiedFolders(ObjectStore store, Parallelism parallelism, Reporter reporter) {
        this.store = store;
        this.parallelism = parallelism;
        this.reporter = reporter;
    }

    /**
     * Notes the folders between {@code kept} and an object below it. Those of an app or a branch must be kept: a managed
     * folder, with its access policy, is deleted along with its folder.
     */
    public void add(String kept, String object) {
        int depth = 0;
        for (int slash = object.indexOf('/'); slash >= 0; slash = object.indexOf('/', slash + 1)) {
            depth++;
            if (slash >= kept.length()) {
                deepestFirst.computeIfAbsent(depth, key -> new TreeSet<>()).add(object.substring(0, slash + 1));
            }
        }
    }

    /** Deletes those that are empty, as far as the store lets it. */
    public void delete() throws IOException {
        for (NavigableSet<String> level : deepestFirst.values()) {
            // One goes ahead, so that a bucket without folders is asked only once.
            delete(level.first());
            if (futile) {
                return;
            }
            try (Tasks tasks = new Tasks("delete", parallelism.requests())) {
                for (String folder : level.tailSet(level.first(), false)) {
                    tasks.run(() -> delete(folder));
                }
                tasks.finish();
            }
        }
    }

    private void delete(String folder) {
        try {
            if (!futile && !store.deleteFolderIfEmpty(folder)) {
                futile = true;
            }
        } catch (StoreException e) {
            futile = true;
            reporter.debug("Empty folders may be left: " + e.getMessage());
        }
    }
}
