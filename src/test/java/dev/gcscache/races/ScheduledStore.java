package dev.gcscache.races;

import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A party's view of a store: each call waits for its turn.
 *
 * @param mayList if not, a missing object is refused as well, as the service does
 */
record ScheduledStore(ObjectStore store, Schedule.Party party, boolean mayList) implements ObjectStore {
    private <T> T onObject(String name, Supplier<T> call) {
        return party.call(() -> {
            if (!mayList && store.stat(name).isEmpty()) {
                throw new StoreException(StoreException.Kind.HIDDEN, "Cannot read " + name + ": refused.");
            }
            return call.get();
        });
    }

    @Override
    public String url(String name) {
        return store.url(name);
    }

    @Override
    public Optional<ObjectInfo> stat(String name) {
        return onObject(name, () -> store.stat(name));
    }

    @Override
    public boolean stands(String name, long generation) {
        return onObject(name, () -> store.stands(name, generation));
    }

    @Override
    public void read(String name, long generation, long offset, ByteBuffer into) {
        onObject(name, () -> {
            store.read(name, generation, offset, into);
            return true;
        });
    }

    @Override
    public Upload upload(NewObject object, byte[] content) {
        return () -> party.write(() -> store.put(object, content));
    }

    @Override
    public ObjectInfo compose(NewObject object, List<ObjectInfo> sources) {
        return party.write(() -> store.compose(object, sources));
    }

    @Override
    public void delete(String name, long generation) {
        party.write(() -> {
            if (!mayList && store.stat(name).isEmpty()) {
                throw new StoreException(StoreException.Kind.DENIED, "Cannot delete " + name + ": refused.");
            }
            store.delete(name, generation);
            return true;
        });
    }

    @Override
    public Page list(String prefix, String page) {
        if (!mayList) {
            throw new StoreException(StoreException.Kind.DENIED, "Cannot list " + prefix + ": refused.");
        }
        return party.call(() -> store.list(prefix, page));
    }

    @Override
    public void touch(String name, long generation, Instant time) {
        party.call(() -> {
            store.touch(name, generation, time);
            return true;
        });
    }

    @Override
    public Optional<Whole> fetch(String name, int limit) {
        return onObject(name, () -> store.fetch(name, limit));
    }

    @Override
    public ObjectInfo copy(NewObject object, String source, long generation) {
        return party.write(() -> {
            if (!mayList && store.stat(source).isEmpty()) {
                throw new StoreException(StoreException.Kind.DENIED, "Cannot copy " + source + ": refused.");
            }
            return store.copy(object, source, generation);
        });
    }
}
