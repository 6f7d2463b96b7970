package dev.gcscache.repository;

import dev.gcscache.entry.ConditionalWrite;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.LastUsed;
import dev.gcscache.entry.Layers;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.files.ChangedException;
import dev.gcscache.files.FileTotals;
import dev.gcscache.session.Session;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32C;

/**
 * Stores the changes. The new layer goes to a name of its own, and one conditional write of the metadata publishes it. After a
 * conflict the changes are applied to what stands, so racing builds end with the union of their files.
 */
final class LayerUpload {
    private static final int STEP = 1 << 18;

    private final RepositoryChanges changes;
    private final Session session;
    private final Coordinates at;
    private final String id = Coordinates.newId();
    private final Set<String> gone = new HashSet<>();

    /** The layers that this store has made, or whose times it has moved. */
    private final Map<String, Layers.Layer> written = new LinkedHashMap<>();

    private List<StoredFile> sent = List.of();
    private Manifest standing;
    private Collection<StoredFile> files = List.of();
    private boolean uploaded;

    /** What the entry has gained and lost, and what has moved to another layer. */
    record Result(FileTotals added, FileTotals dropped, FileTotals merged) {}

    LayerUpload(RepositoryChanges changes, Manifest own, Session session) {
        this.changes = changes;
        this.session = session;
        this.at = own.at();
        this.standing = own;
    }

    Result run() throws IOException {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        touchLayers(now);
        changes.merge(gone);
        sent = placeOutgoing();
        if (!sent.isEmpty()) {
            written.put(id, new Layers.Layer(id, sent.get(sent.size() - 1).end(), now));
        }
        new ConditionalWrite<>(() -> Manifest.read(session.store(), at), Manifest::generation)
                .apply(standing, ConditionalWrite.UNTIL_WRITTEN, this::prepare);
        Map<String, Layers.Layer> unused = candidates();
        files.forEach(file -> unused.remove(file.layer()));
        discard(unused.keySet());
        return result();
    }

    private Map<String, Layers.Layer> candidates() {
        Map<String, Layers.Layer> layers = new LinkedHashMap<>(standing.layers());
        layers.putAll(written);
        return layers;
    }

    private ConditionalWrite.Write prepare(Manifest latest) throws IOException {
        Optional.ofNullable(latest.entry()).ifPresent(entry -> entry.checkReplaceable(session.store()));
        standing = latest;
        files = changes.applyTo(standing, sent, gone);
        Layers next = standing.describe(files, candidates().values()).orElse(null);
        if (next == null) {
            // A conflict may have been with our own first try, which has then published the layer.
            discard(uploaded && !standing.layers().containsKey(id) ? Set.of(id) : Set.of());
            throw new CacheException("The entry would have " + Format.count(files.size(), "file")
                    + ", more than its metadata can list. Lower expireAfter, or set excludes.");
        } else if (!uploaded && !sent.isEmpty()) {
            session.upload(at, at.layer(id), ObjectStore.ABSENT, this::send);
            uploaded = true;
        }
        return () -> StoredEntry.write(session.store(), at, latest.generation(), next);
    }

    /** Keeps the layers from a lifecycle rule, and so finds those that it has taken. */
    private void touchLayers(Instant now) {
        for (Layers.Layer layer : standing.layers().values()) {
            String name = at.layer(layer.id());
            try {
                if (LastUsed.isDue(layer.lastUsed())) {
                    session.store().touch(name, ObjectStore.ONLY, now);
                    written.put(layer.id(), new Layers.Layer(layer.id(), layer.size(), now));
                }
            } catch (StoreException e) {
                if (session.store().statIfVisible(name).isEmpty()) {
                    gone.add(layer.id());
                }
            }
        }
    }

    /** The outgoing files with the places that they will have in the layer. */
    private List<StoredFile> placeOutgoing() {
        List<StoredFile> placed = new ArrayList<>();
        long offset = 0;
        for (RepositoryChanges.Outgoing file : changes.outgoing()) {
            placed.add(file.stored().in(id, offset));
            offset += file.stored().size();
        }
        return placed;
    }

    private void send(PartUpload upload) throws IOException {
        session.progress()
                .begin("Storing the Maven repository", StoredFile.totals(sent).bytes());
        byte[] buffer = new byte[STEP];
        for (RepositoryChanges.Outgoing file : changes.outgoing()) {
            CRC32C crc = new CRC32C();
            try (InputStream in = Files.newInputStream(file.local())) {
                for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                    crc.update(buffer, 0, read);
                    upload.write(ByteBuffer.wrap(buffer, 0, read));
                    session.progress().advance(read);
                }
            }
            if ((int) crc.getValue() != file.stored().crc32c()) {
                throw new ChangedException(file.local());
            }
        }
    }

    private void discard(Set<String> layers) {
        for (String layer : layers) {
            try {
                session.store().delete(at.layer(layer), ObjectStore.ONLY);
            } catch (StoreException e) {
                session.reporter().debug("An old layer is left for gcs-cache:prune. " + e.getMessage());
            }
        }
    }

    private Result result() {
        Map<String, StoredFile> dropped = new HashMap<>(standing.files());
        files.forEach(file -> dropped.remove(file.path()));
        return new Result(outgoing(true), StoredFile.totals(dropped.values()), outgoing(false));
    }

    private FileTotals outgoing(boolean isNew) {
        return StoredFile.totals(changes.outgoing().stream()
                .filter(file -> file.isNew() == isNew)
                .map(RepositoryChanges.Outgoing::stored)
                .toList());
    }
}
