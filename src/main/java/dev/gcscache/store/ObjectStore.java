package dev.gcscache.store;

import dev.gcscache.machine.IoConsumer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A flat space of named objects with generations, as in Cloud Storage. Implementations are thread-safe, and fail
 * with {@link StoreException}.
 */
public interface ObjectStore {
    /** The generation of an object that does not exist. */
    long ABSENT = 0;

    /** Whichever generation stands. */
    long ANY = -1;

    /** The one generation of a name that is written only once, so that no condition is needed. */
    long ONLY = -2;

    int MAX_COMPOSE_SOURCES = 32;

    /** One write, which may take several tries. */
    interface Upload {
        /** Sends what the store does not have yet. */
        ObjectInfo send();

        /** The bytes that the store is known to hold. */
        default long acknowledged() {
            return 0;
        }
    }

    /** Part of a listing. It may be empty and still have a next page. */
    record Page(List<ObjectInfo> objects, @Nullable String next) {}

    /**
     * A small object, as one request gives it.
     *
     * @param crc32c what the store has recorded, where it tells
     */
    record Whole(
            ByteBuffer content, long generation, @Nullable Integer crc32c) {}

    /** The object's address, for messages. */
    String url(String name);

    Optional<ObjectInfo> stat(String name);

    /** Asks by conditional request whether this generation still stands. */
    boolean stands(String name, long generation);

    /**
     * Fills an array-backed buffer from {@code offset} on. After a failure, the buffer's position shows what
     * arrived. An object that is gone, replaced or too short is a conflict.
     */
    void read(String name, long generation, long offset, ByteBuffer into);

    /** Reads whichever generation stands, but no more than {@code limit} bytes of it. */
    Optional<Whole> fetch(String name, int limit);

    /** The same for an object that may well be larger, so that the store sends no more. It may tell no checksum. */
    default Optional<Whole> fetchStart(String name, int limit) {
        return fetch(name, limit);
    }

    /** Prepares a write of the first {@code object.size()} bytes of the array. */
    Upload upload(NewObject object, byte[] content);

    /** Joins up to {@link #MAX_COMPOSE_SOURCES} objects into one, without moving their bytes through this machine. */
    ObjectInfo compose(NewObject object, List<ObjectInfo> sources);

    /** Copies an object inside the store. Unlike a compose, a copy keeps its source's MD5. */
    ObjectInfo copy(NewObject object, String source, long generation);

    /** Deletes this generation. An object that is gone is fine; another generation is a conflict. */
    void delete(String name, long generation);

    /**
     * Deletes a folder of a hierarchical namespace, unless something is in it. Returns false if there is no use in
     * asking for another: the store keeps no empty folders, or refuses to delete them.
     */
    default boolean deleteFolderIfEmpty(String name) {
        return false;
    }

    /**
     * Whether the store has a hierarchical namespace, and the name is beyond its limits.
     *
     * @param unusedFolder one that never exists, in a place where the caller may write
     */
    default boolean exceedsFolderLimits(String name, String unusedFolder) {
        return false;
    }

    Page list(String prefix, @Nullable String page);

    /** Moves the object's last-used time forward. */
    void touch(String name, long generation, Instant time);

    /** The same store without retries, for work that is not worth a wait. */
    default ObjectStore impatient() {
        return this;
    }

    default ObjectInfo put(NewObject object, byte[] content) {
        return upload(object, content).send();
    }

    /** The whole content of a small object. */
    default byte[] readAll(ObjectInfo object) {
        ByteBuffer content = ByteBuffer.allocate(Math.toIntExact(object.size()));
        if (content.hasRemaining()) {
            read(object.name(), object.generation(), 0, content);
        }
        return content.array();
    }

    default void forEach(String prefix, IoConsumer<ObjectInfo> action) throws IOException {
        forEach(prefix, list(prefix, null), action);
    }

    /** Goes on with a listing whose first page is at hand. */
    default void forEach(String prefix, Page first, IoConsumer<ObjectInfo> action) throws IOException {
        for (Page page = first; page != null; page = page.next() == null ? null : list(prefix, page.next())) {
            for (ObjectInfo object : page.objects()) {
                action.accept(object);
            }
        }
    }

    /** Like {@link #stat}, for callers whose next step reveals whether a refusal hid an object or its absence. */
    default Optional<ObjectInfo> statIfVisible(String name) {
        return StoreException.tolerating(() -> stat(name), Optional.empty(), StoreException.Kind.HIDDEN);
    }

    /** A listed object with its CRC32C; empty when it has gone since. */
    default Optional<ObjectInfo> withCrc(ObjectInfo listed) {
        return listed.crc32c() != null ? Optional.of(listed) : stat(listed.name());
    }

    /** Deletes this generation, and tells whether no other one has taken its place. */
    default boolean deleteUnlessReplaced(String name, long generation) {
        return StoreException.tolerating(
                () -> {
                    delete(name, generation);
                    return true;
                },
                false,
                StoreException.Kind.CONFLICT);
    }

    default boolean deleteUnlessReplaced(ObjectInfo object) {
        return deleteUnlessReplaced(object.name(), object.generation());
    }
}
