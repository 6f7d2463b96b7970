package dev.gcscache.entry;

import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One generation of an entry's metadata object.
 *
 * @param metadata null when it cannot be read, or is a Maven repository's
 * @param problem then the reason, as a clause
 * @param layers of a Maven repository
 * @param isNewer whether its format is a later one than this plugin knows
 */
public record StoredEntry(
        Coordinates at,
        long generation,
        @Nullable Metadata metadata,
        String problem,
        @Nullable Layers layers,
        boolean isNewer) {
    public StoredEntry(Coordinates at, long generation, @Nullable Metadata metadata, String problem) {
        this(at, generation, metadata, problem, null, false);
    }

    /** The entry that stands now, in one request. */
    public static Optional<StoredEntry> read(ObjectStore store, Coordinates at) {
        Optional<ObjectStore.Whole> object = store.fetch(at.metadata(), MetadataCodec.MAX_BYTES + 1);
        if (object.isPresent() && !isIntact(object.get())) {
            // A writer would take bytes that were damaged on the way for a damaged entry, and drop its versions.
            object = store.fetch(at.metadata(), MetadataCodec.MAX_BYTES + 1);
        }
        return object.map(whole -> decode(at, whole));
    }

    /** Like {@link #read}, for a writer: its next step shows whether a refusal hid an entry. */
    public static Optional<StoredEntry> readIfVisible(ObjectStore store, Coordinates at) {
        return StoreException.tolerating(() -> read(store, at), Optional.empty(), StoreException.Kind.HIDDEN);
    }

    private static boolean isIntact(ObjectStore.Whole object) {
        byte[] bytes = object.content().array();
        return object.crc32c() == null
                || bytes.length > MetadataCodec.MAX_BYTES
                || object.crc32c() == Hashes.crc32c(bytes, bytes.length);
    }

    private static StoredEntry decode(Coordinates at, ObjectStore.Whole object) {
        try {
            if (object.content().remaining() > MetadataCodec.MAX_BYTES) {
                throw new DamagedException("its metadata is above the limit of 16 MiB");
            } else if (!isIntact(object)) {
                throw new DamagedException("its metadata does not match its CRC32C");
            }
            Fields fields = MetadataCodec.parse(object.content().array());
            return MetadataCodec.isOfRepository(fields)
                    ? new StoredEntry(
                            at,
                            object.generation(),
                            null,
                            "the entry is a Maven repository, which only the extension reads; choose another cacheName",
                            Layers.read(fields),
                            false)
                    : new StoredEntry(at, object.generation(), MetadataCodec.read(fields), "");
        } catch (DamagedException e) {
            return new StoredEntry(at, object.generation(), null, damaged(e));
        } catch (MetadataCodec.NewerException e) {
            return new StoredEntry(at, object.generation(), null, String.valueOf(e.getMessage()), null, true);
        }
    }

    /** Writes the metadata in place of the generation {@code replaces}. */
    public static StoredEntry write(ObjectStore store, Coordinates at, long replaces, Metadata metadata) {
        return new StoredEntry(at, put(store, at, replaces, MetadataCodec.write(metadata)), metadata, "");
    }

    public static void write(ObjectStore store, Coordinates at, long replaces, Layers layers) {
        put(store, at, replaces, layers.toJson());
    }

    private static long put(ObjectStore store, Coordinates at, long replaces, byte[] bytes) {
        return store.put(
                        NewObject.of(at.metadata(), replaces, bytes, NewObject.Attributes.usedNow("application/json")),
                        bytes)
                .generation();
    }

    /** A writer may replace a damaged entry, but not one that a later release has written. */
    public void checkReplaceable(ObjectStore store) {
        if (isNewer) {
            throw new CacheException("Leaving " + store.url(at.metadata()) + " as it is: " + problem + ".");
        }
    }

    public static String damaged(DamagedException cause) {
        return "the entry is damaged: " + cause.getMessage();
    }

    public List<Version> versions() {
        return metadata == null ? List.of() : metadata.versions();
    }

    public boolean stillStands(ObjectStore store) {
        return StoreException.tolerating(
                () -> store.stands(at.metadata(), generation), false, StoreException.Kind.HIDDEN);
    }
}
