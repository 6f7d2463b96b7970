package dev.gcscache.entry;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.Reporter;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CancelledException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps the time of a version's last use, by which a store, {@code prune} and a bucket's lifecycle rule expire it. */
public final class LastUsed {
    private static final Duration STEP = Duration.ofDays(1);

    private LastUsed() {}

    public static Instant of(ObjectInfo object) {
        return Objects.requireNonNullElse(object.lastUsed(), object.created());
    }

    /** Whether a use at this time is so long ago that the next one is noted. */
    public static boolean isDue(Instant used) {
        return used.isBefore(Instant.now().minus(STEP));
    }

    /**
     * Notes a use where that matters. An identity that may only read leaves the times as they are.
     *
     * @param unlisted the archives in use of an entry that does not list them
     * @param acl the goal's {@code predefinedAcl}
     */
    public static void note(
            ObjectStore store,
            StoredEntry entry,
            Version version,
            List<String> unlisted,
            @Nullable String acl,
            Reporter reporter) {
        Metadata metadata = requireNonNull(entry.metadata());
        try {
            if (version.isInPlace()) {
                noteInPlace(store.impatient(), entry, version.isForeign() ? unlisted : version.objects(entry.at()));
            } else if (isDue(version.lastUsed()) || isInDanger(version, metadata)) {
                noteListed(store.impatient(), entry, version, Objects.equals(acl, metadata.acl()));
            }
        } catch (StoreException | CancelledException e) {
            // The restore is done, and must not be reported as failed.
            reporter.debug("The entry's last-used time stays as it is. " + e.getMessage());
        }
    }

    /** A hit on the fresher half of a full entry changes nothing about what goes next, so it need not write. */
    private static boolean isInDanger(Version version, Metadata metadata) {
        long fresher = metadata.versions().stream()
                .filter(other -> other.lastUsed().isAfter(version.lastUsed()))
                .count();
        return fresher >= Math.max(1, metadata.keep() / 2);
    }

    /** The content first, here and below, so that it never expires before the metadata that names it. */
    private static void noteInPlace(ObjectStore store, StoredEntry entry, List<String> objects) {
        String metadata = entry.at().metadata();
        if (store.stat(metadata).filter(object -> isDue(of(object))).isPresent()) {
            Instant now = Instant.now();
            objects.forEach(object -> store.touch(object, ObjectStore.ANY, now));
            store.touch(metadata, entry.generation(), now);
        }
    }

    private static void noteListed(ObjectStore store, StoredEntry entry, Version version, boolean mayRewrite) {
        Coordinates at = entry.at();
        Metadata metadata = requireNonNull(entry.metadata());
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        version.objects(at).forEach(object -> store.touch(object, ObjectStore.ONLY, now));
        for (ClassicName classicName :
                metadata.shown().map(Version::classicNames).orElse(List.of())) {
            try {
                store.touch(classicName.object(at), ObjectStore.ANY, now);
            } catch (StoreException gone) {
                // Only older readers need the copy.
            }
        }
        if (mayRewrite) {
            StoredEntry.write(
                    store,
                    at,
                    entry.generation(),
                    metadata.changing(other -> other.id().equals(version.id()) ? other.usedAt(now) : other));
        } else {
            store.touch(at.metadata(), entry.generation(), now);
        }
    }
}
