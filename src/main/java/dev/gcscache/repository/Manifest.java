package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Gzip;
import dev.gcscache.entry.Layers;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One generation of an entry: its layers, and the files in them by their paths.
 *
 * @param problem why what the store has could not be read, as a clause; or empty
 */
record Manifest(
        Coordinates at,
        @Nullable StoredEntry entry,
        Instant created,
        Map<String, Layers.Layer> layers,
        SortedMap<String, StoredFile> files,
        String problem) {
    private static final int MAX_INDEX_BYTES = 48 << 20;

    /** A reader takes four million characters of metadata in all. */
    private static final int MAX_INDEX_CHARACTERS = 3_900_000;

    /** Empty where there is no entry. To an identity that may not list, that looks like a refusal. */
    static Manifest read(ObjectStore store, Coordinates at) {
        StoredEntry entry = StoredEntry.readIfVisible(store, at).orElse(null);
        Layers layers = entry == null ? null : entry.layers();
        if (entry != null && entry.metadata() != null) {
            throw new CacheException(store.url(at.metadata())
                    + " is a cache of directories. Set gcs-cache.repository.cacheName to another name.");
        } else if (entry == null || layers == null) {
            return empty(at, entry, entry == null ? "" : entry.problem());
        }
        try {
            Map<String, Layers.Layer> byId = new LinkedHashMap<>();
            layers.layers().forEach(layer -> byId.put(layer.id(), layer));
            return new Manifest(at, entry, layers.created(), byId, files(layers.index(), byId), "");
        } catch (DamagedException e) {
            return empty(at, entry, StoredEntry.damaged(e));
        }
    }

    long generation() {
        return entry == null ? ObjectStore.ABSENT : entry.generation();
    }

    private static Manifest empty(Coordinates at, @Nullable StoredEntry entry, String problem) {
        return new Manifest(
                at, entry, Instant.now().truncatedTo(ChronoUnit.SECONDS), Map.of(), new TreeMap<>(), problem);
    }

    private static SortedMap<String, StoredFile> files(String index, Map<String, Layers.Layer> layers) {
        SortedMap<String, StoredFile> files = new TreeMap<>();
        try {
            String text =
                    new String(Gzip.unpack(Base64.getDecoder().decode(index), MAX_INDEX_BYTES, "its index"), UTF_8);
            text.lines().map(StoredFile::parse).forEach(file -> {
                Layers.Layer layer = layers.get(file.layer());
                if (layer == null || file.end() > layer.size()) {
                    throw new DamagedException("its index puts " + Text.quote(file.path()) + " outside the layers");
                }
                files.put(file.path(), file);
            });
        } catch (IOException | IllegalArgumentException e) {
            throw new DamagedException("its index cannot be unpacked", e);
        }
        return files;
    }

    /** The metadata for these files, with the layers that hold any of them. Empty where no reader would take so much. */
    Optional<Layers> describe(Collection<StoredFile> next, Collection<Layers.Layer> candidates) {
        byte[] lines = next.stream()
                .map(file -> file.toLine() + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8);
        String index = Base64.getEncoder().encodeToString(Gzip.pack(lines));
        Set<String> inUse = next.stream().map(StoredFile::layer).collect(Collectors.toSet());
        List<Layers.Layer> kept =
                candidates.stream().filter(layer -> inUse.contains(layer.id())).toList();
        return lines.length > MAX_INDEX_BYTES || index.length() > MAX_INDEX_CHARACTERS
                ? Optional.empty()
                : Optional.of(new Layers(at.cacheName(), created, kept, next.size(), index));
    }
}
