package dev.gcscache.goals.results;

import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;

/** What one build has to tell a branch's index. It is written once, at the build's end. */
final class IndexUpdate {
    static final String INDEX = "index";

    private final BranchObjects objects;
    private final Queue<BranchIndex.Item> changes = new ConcurrentLinkedQueue<>();
    private final Set<String> replaced = ConcurrentHashMap.newKeySet();
    private final Queue<String> used = new ConcurrentLinkedQueue<>();

    /** The index as the build has read it. A branch that has never stored a result has none. */
    record Read(BranchIndex index, long generation) {
        static Read of(Optional<ObjectStore.Whole> object) {
            return object.map(whole -> new Read(BranchIndex.read(whole.content().array()), whole.generation()))
                    .orElse(new Read(BranchIndex.EMPTY, ObjectStore.ABSENT));
        }

        boolean exists() {
            return generation != ObjectStore.ABSENT;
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

    /** Keeps an object from expiring. */
    void touch(String name) {
        used.add(name);
    }

    void write(Future<Read> read) {
        BucketLink link = objects.link();
        List<Future<?>> requests = new ArrayList<>();
        used.forEach(name -> requests.add(link.start(store -> bestEffort(() -> objects.touch(store, name)))));
        if (!changes.isEmpty()) {
            Read old = link.await(read);
            requests.add(link.start(store -> replaced.isEmpty() ? bestEffort(() -> offer(store, old)) : insist(store)));
        }
        requests.forEach(link::await);
    }

    /** What a lost race leaves out is found by name, provided that there is an index. So only the first one is worth a wait. */
    private void offer(ObjectStore store, Read old) throws IOException {
        if (!objects.write(
                old.exists() ? store.impatient() : store, INDEX, old.generation, old.index.with(changes, replaced))) {
            objects.rewrite(store.impatient(), INDEX, 1, this::merged);
        }
    }

    /** The index may hold the very results that have been replaced. */
    private boolean insist(ObjectStore store) throws IOException {
        return objects.rewrite(store, INDEX, Integer.MAX_VALUE, this::merged);
    }

    private byte[] merged(byte[] standing) throws IOException {
        return BranchIndex.read(standing).with(changes, replaced);
    }

    private boolean bestEffort(Tasks.Task request) throws IOException {
        try {
            request.run();
            return true;
        } catch (StoreException e) {
            objects.link().build.reporter().debug(String.valueOf(e.getMessage()));
            return false;
        }
    }
}
