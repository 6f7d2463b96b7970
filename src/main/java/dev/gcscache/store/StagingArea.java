package dev.gcscache.store;

import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The objects that one store has written and not published. Closing deletes them. */
public final class StagingArea implements AutoCloseable {
    private final ObjectStore store;
    private final String prefix;
    private final Parallelism parallelism;
    private final Reporter reporter;
    private final AtomicInteger next = new AtomicInteger();

    /** A name whose write may or may not have landed has the generation {@link ObjectStore#ANY}. */
    private final Map<String, Long> generations = new ConcurrentHashMap<>();

    public StagingArea(ObjectStore store, String stagingPrefix, Parallelism parallelism, Reporter reporter) {
        this.store = store;
        this.prefix = stagingPrefix + UUID.randomUUID().toString().replace("-", "") + "-";
        this.parallelism = parallelism;
        this.reporter = reporter;
    }

    public PartUpload upload() {
        return new PartUpload(this, parallelism);
    }

    ObjectInfo put(byte[] bytes, int length) {
        return write(length, Hashes.crc32c(bytes, length), part -> store.put(part, bytes));
    }

    ObjectInfo join(Parts parts) {
        return write(parts.size(), parts.crc32c(), part -> store.compose(part, parts.objects()));
    }

    private ObjectInfo write(long size, int crc, Function<NewObject, ObjectInfo> writer) {
        String name = prefix + next.getAndIncrement();
        // With a last-used time, the lifecycle rule that expires idle entries also clears what a killed build left.
        NewObject.Attributes attributes = NewObject.Attributes.usedNow(NewObject.Attributes.BINARY);
        return tentatively(name, () -> writer.apply(new NewObject(name, ObjectStore.ABSENT, size, crc, attributes)));
    }

    ObjectStore store() {
        return store;
    }

    /** Writes a name that nobody else writes. It is deleted with the parts, unless {@link #keep} is called. */
    public ObjectInfo tentatively(String name, IoSupplier<ObjectInfo> write) {
        generations.put(name, ObjectStore.ANY);
        try {
            ObjectInfo object = write.get();
            generations.put(name, object.generation());
            return object;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void keep(String name) {
        generations.remove(name);
    }

    @Override
    public void close() {
        try (Tasks tasks = new Tasks("clean", parallelism.requests())) {
            for (Map.Entry<String, Long> part : generations.entrySet()) {
                tasks.run(() -> {
                    if (part.getValue() == ObjectStore.ANY) {
                        store.statIfVisible(part.getKey()).ifPresent(store::deleteUnlessReplaced);
                    } else {
                        store.delete(part.getKey(), part.getValue());
                    }
                });
            }
            tasks.finish();
        } catch (IOException | StoreException | CancelledException e) {
            reporter.debug("Cannot delete staged parts: " + e.getMessage());
            if (generations.values().stream().anyMatch(generation -> generation != ObjectStore.ANY)) {
                reporter.info(
                        "Staged parts are left under " + store.url(prefix.substring(0, prefix.lastIndexOf('/') + 1))
                                + "; gcs-cache:prune clears them.");
            }
        }
    }
}
