package dev.gcscache.goals.results;

import dev.gcscache.machine.Tasks;
import dev.gcscache.session.BucketLink;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
    record Read(BranchIndex index, ObjectStore.Whole object) {
        static Read of(ObjectStore.Whole object) {
            return new Read(BranchIndex.read(object.content().array()), object);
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

    /** Keeps an object from expiring. */
    void touch(String name) {
        used.add(name);
    }

    void write(Future<Read> read) {
        BucketLink link = objects.link();
        List<Future<?>> requests = new ArrayList<>();
        used.forEach(name -> requests.add(link.start(store -> bestEffort(() -> objects.touch(store, name)))));
        if (!changes.isEmpty()) {
            ObjectStore.Whole seen = link.await(read).object;
            // What a lost race leaves out is found by name, but the index may hold the very results that have been
            // replaced.
            requests.add(link.start(store -> replaced.isEmpty()
                    ? bestEffort(() -> objects.rewrite(store, INDEX, seen, false, this::merged))
                    : objects.rewrite(store, INDEX, this::merged)));
        }
        requests.forEach(link::await);
    }

    private byte[] merged(byte[] standing) throws IOException {
        return BranchIndex.read(standing).with(changes, replaced);
    }

    private boolean bestEffort(Tasks.Task request) throws IOException {
        try {
            request.run();
            return true;
        } catch (StoreException e) {
            objects.link().build().reporter().debug(String.valueOf(e.getMessage()));
            return false;
        }
    }
}
