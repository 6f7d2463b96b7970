package dev.gcscache.store;

import dev.gcscache.store.Outage.Use;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Wraps a store whose calls try once: repeats them, resumes transfers, and recognises its own lost writes. */
public record RetryingStore(ObjectStore store, Retrier retrier) implements ObjectStore {

    @Override
    public String url(String name) {
        return store.url(name);
    }

    @Override
    public Optional<ObjectInfo> stat(String name) {
        return retrier.call(() -> store.stat(name));
    }

    @Override
    public boolean stands(String name, long generation) {
        return retrier.call(() -> store.stands(name, generation));
    }

    @Override
    public void read(String name, long generation, long offset, ByteBuffer into) {
        int start = into.position();
        AtomicLong pinned = new AtomicLong(generation);
        retrier.call(
                Use.READ,
                () -> {
                    if (pinned.get() == ANY && into.position() > start) {
                        // What has arrived is of an unknown generation, so it cannot be continued.
                        pinned.set(store.stat(name)
                                .orElseThrow(() -> StoreException.changed(url(name)))
                                .generation());
                        into.position(start);
                    }
                    if (into.hasRemaining()) {
                        store.read(name, pinned.get(), offset + into.position() - start, into);
                    }
                    return true;
                },
                into::position);
    }

    @Override
    public Optional<Whole> fetch(String name, int limit) {
        return retrier.call(() -> store.fetch(name, limit));
    }

    @Override
    public Optional<Whole> fetchStart(String name, int limit) {
        return retrier.call(() -> store.fetchStart(name, limit));
    }

    @Override
    public Upload upload(NewObject object, byte[] content) {
        Upload upload = store.upload(object, content);
        return () -> write(object, upload);
    }

    @Override
    public ObjectInfo compose(NewObject object, List<ObjectInfo> sources) {
        return write(object, () -> store.compose(object, sources));
    }

    @Override
    public ObjectInfo copy(NewObject object, String source, long generation) {
        return write(object, () -> store.copy(object, source, generation));
    }

    private ObjectInfo write(NewObject object, Upload upload) {
        AtomicInteger tries = new AtomicInteger();
        try {
            return retrier.call(
                    Use.WRITE,
                    () -> {
                        tries.incrementAndGet();
                        return upload.send();
                    },
                    upload::acknowledged);
        } catch (StoreException e) {
            // A precondition may have failed on the result of an earlier try whose reply was lost. So may a
            // permission: to the service the repeat is an overwrite.
            if (tries.get() > 1 && (e.is(StoreException.Kind.CONFLICT) || e.is(StoreException.Kind.DENIED))) {
                return statIfVisible(object.name())
                        .filter(found -> found.generation() != object.replaces()
                                && found.holds(object.size(), object.crc32c())
                                && found.metadata().equals(object.attributes().metadata()))
                        .orElseThrow(() -> e);
            }
            throw e;
        }
    }

    @Override
    public void delete(String name, long generation) {
        try {
            run(Use.DELETE, () -> store.delete(name, generation));
        } catch (StoreException e) {
            if (!e.is(StoreException.Kind.DENIED)) {
                throw e;
            }
            // A caller who may not list is refused for an object that a racer, or a try whose reply was lost, has
            // deleted.
            Optional<ObjectInfo> there = statIfVisible(name);
            if (there.isPresent()) {
                throw generation == ONLY || there.get().generation() == generation
                        ? e
                        : StoreException.changed(url(name));
            }
        }
    }

    /** Tries once, since an empty folder is not worth a wait. */
    @Override
    public boolean deleteFolderIfEmpty(String name) {
        return retrier.once().call(Use.DELETE, () -> store.deleteFolderIfEmpty(name), () -> 0);
    }

    @Override
    public boolean exceedsFolderLimits(String name, String unusedFolder) {
        // Most answers need no request, so they must not pass for a sign of life.
        return !ObjectNames.fitsFolders(url(name))
                && retrier.call(Use.DELETE, () -> store.exceedsFolderLimits(name, unusedFolder), () -> 0);
    }

    @Override
    public Page list(String prefix, @Nullable String page) {
        return retrier.call(() -> store.list(prefix, page));
    }

    @Override
    public void touch(String name, long generation, Instant time) {
        run(Use.WRITE, () -> store.touch(name, generation, time));
    }

    private void run(Use use, Runnable request) {
        retrier.call(
                use,
                () -> {
                    request.run();
                    return true;
                },
                () -> 0);
    }

    @Override
    public ObjectStore impatient() {
        return new RetryingStore(store, retrier.once());
    }
}
