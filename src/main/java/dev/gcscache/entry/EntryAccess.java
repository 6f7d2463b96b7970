package dev.gcscache.entry;

import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One entry in a store, and what the steps that read or write it share. */
public record EntryAccess(
        ObjectStore store, Coordinates at, Parallelism parallelism, Progress progress, Reporter reporter) {

    public long generationOf(String name) {
        return store.statIfVisible(name).map(ObjectInfo::generation).orElse(ObjectStore.ABSENT);
    }

    /** The object of this name, if it holds the content. */
    public Optional<ObjectInfo> find(String name, Content content) {
        return store.statIfVisible(name).filter(content::matches);
    }

    public ObjectInfo copy(Content content, String source, long generation, String name, long replaces) {
        NewObject.Attributes attributes =
                NewObject.Attributes.usedNow(content.compression().contentType());
        return store.copy(
                new NewObject(name, replaces, content.size(), content.crc32c(), attributes), source, generation);
    }

    /** Deletes the archives of versions that the metadata no longer lists. */
    public void discard(List<Version> versions) throws IOException {
        try (Tasks tasks = new Tasks("delete", parallelism.requests())) {
            for (Version version : versions) {
                for (String object : version.objects(at)) {
                    tasks.run(() -> store.delete(object, ObjectStore.ONLY));
                }
            }
            tasks.finish();
        } catch (StoreException e) {
            reporter.info("An old version is left in the store; gcs-cache:prune clears it. " + e.getMessage());
        }
    }
}
