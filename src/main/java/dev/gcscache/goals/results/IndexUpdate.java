package dev.gcscache.goals.results;

import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.session.BucketLink;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** What one build has to tell a branch's index. It is written once, at the build's end. */
final class IndexUpdate {
    static final String INDEX = "index";

    private final BranchObjects objects;
    private final Queue<BranchIndex.Item> changes = new ConcurrentLinkedQueue<>();
    private final Set<String> replaced = ConcurrentHashMap.newKeySet();
    private final Queue<BranchIndex.Item> notes = new ConcurrentLinkedQueue<>();
    private final Queue<String> digests = new ConcurrentLinkedQueue<>();
    private final Queue<String> used = new ConcurrentLinkedQueue<>();

    /** The index as the build has read it. A branch that has never stored a result has none. */
    record Read(BranchIndex index, KnownDigests digests, ObjectStore.Whole object) {
        static Read of(ObjectStore.Whole object) {
            BranchIndex index = BranchIndex.read(object.content().array());
            return new Read(index, index.digests(), object);
        }

        boolean exists() {
            return object.generation() != ObjectStore.ABSENT;
        }
    }

    IndexUpdate(BranchObjects objects) {
        this.objects = objects;
    }

    void list(BranchIndex.Item item, boolean replaces) {
        changes.add(item);
        if (replaces) {
            replaced.add(item.digest());
        }
    }

    /** Lists the result of a key. */
    void list(BranchIndex.Item item, GoalKey key, boolean replaces) {
        list(item, replaces);
        digests.addAll(List.of(key.digest(), key.with(Map.of()).digest()));
    }

    /** Has the index hold the note on a run. */
    void hold(GoalKey key) {
        BranchIndex.Item note = BranchIndex.Item.ofRun(key);
        changes.add(note);
        notes.add(note);
    }

    /** Keeps an object from expiring. */
    void touch(String name) {
        used.add(name);
    }

    void write(Future<Read> read) {
        BucketLink link = objects.link();
        List<Future<?>> requests = new ArrayList<>();
        used.forEach(name -> requests.add(link.start(store -> bestEffort(() -> {
            objects.touch(store, name);
            return true;
        }))));
        if (!changes.isEmpty()) {
            ObjectStore.Whole seen = link.await(read).object;
            // What a lost race leaves out is found by name, once its notes are objects. But the index may hold the very
            // results that have been replaced.
            boolean isWritten = link.await(link.start(store -> replaced.isEmpty()
                    ? bestEffort(() -> objects.rewrite(store, INDEX, seen, false, this::merged))
                    : objects.rewrite(store, INDEX, this::merged)));
            for (BranchIndex.Item note : isWritten ? List.<BranchIndex.Item>of() : notes) {
                requests.add(link.start(store -> bestEffort(() -> objects.rewrite(
                        store,
                        RunNotes.nameOf(note.digest()),
                        old -> RunNotes.with(old, RunNotes.read(note.note()).get(0))))));
            }
        }
        requests.forEach(link::await);
    }

    private byte[] merged(byte[] standing) throws IOException {
        BranchIndex index = BranchIndex.read(standing);
        return index.with(
                Stream.concat(changes.stream(), Stream.of(index.knowing(digests)))
                        .toList(),
                replaced);
    }

    private boolean bestEffort(IoSupplier<Boolean> request) throws IOException {
        try {
            return request.get();
        } catch (StoreException e) {
            objects.link().build().reporter().debug(String.valueOf(e.getMessage()));
            return false;
        }
    }
}
