package dev.gcscache.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Layers;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds out what the identity may do under an app's prefixes by trying it. */
final class Probes {
    private static final byte[] CONTENT = "Written by gcs-cache:doctor; safe to delete.\n".getBytes(UTF_8);

    private final ObjectStore store;
    private final Checklist list;
    private final String app;
    private final @Nullable String cacheName;
    private final String id = "doctor-" + UUID.randomUUID();

    Probes(ObjectStore store, Checklist list, String app, @Nullable String cacheName) {
        this.store = store;
        this.list = list;
        this.app = app;
        this.cacheName = cacheName;
    }

    private Coordinates on(String branch) {
        return new Coordinates(app, branch, Objects.toString(cacheName, id));
    }

    private String metadataProbe(String branch) {
        return Coordinates.metadataRoot(app) + branch + "/." + id;
    }

    /** A new one, as for an entry: a bucket with a hierarchical namespace asks for a permission to create it. */
    private String probeFolder(String branch) {
        return Coordinates.contentRoot(app) + branch + "/." + id + "/";
    }

    /** A refusal is an answer too. */
    boolean answers(String branch) {
        return list.attempt("store", () -> {
            store.statIfVisible(metadataProbe(branch));
            return store.url("") + " answers";
        });
    }

    /** Writes, reads and deletes an object under each of the branch's two prefixes. */
    void write(String branch) {
        List<ObjectInfo> written = new ArrayList<>();
        String where = "metadata and content of " + app + " on " + branch;
        list.attempt("write", () -> {
            for (String name : List.of(probeFolder(branch) + "probe", metadataProbe(branch))) {
                written.add(store.put(
                        NewObject.of(name, ObjectStore.ABSENT, CONTENT, NewObject.Attributes.usedNow("text/plain")),
                        CONTENT));
            }
            return where;
        });
        if (written.isEmpty()) {
            read(branch, list::warn);
            return;
        }
        list.attempt("read", () -> {
            written.forEach(store::readAll);
            return where;
        });
        if (!list.attempt("delete", () -> {
            written.forEach(store::deleteUnlessReplaced);
            StoreException.tolerating(
                    () -> store.deleteFolderIfEmpty(probeFolder(branch)), false, StoreException.Kind.values());
            return where;
        })) {
            written.forEach(
                    object -> list.note("left behind", store.url(object.name()) + "; delete it with another identity"));
        }
    }

    /** One readable branch is enough to be of use. With none, {@code verdict} gets the last finding. */
    void readAny(List<String> branches, BiConsumer<String, String> verdict) {
        boolean any = false;
        for (int i = 0; i < branches.size(); i++) {
            any |= read(branches.get(i), any || i < branches.size() - 1 ? list::warn : verdict);
        }
    }

    /** Without a write, only an entry, or a plain "not found", proves that reading is allowed. */
    private boolean read(String branch, BiConsumer<String, String> refused) {
        try {
            Optional<ObjectInfo> metadata = store.stat(on(branch).metadata());
            list.ok(
                    "read",
                    metadata.isPresent()
                            ? store.url(metadata.get().name())
                            : app + " on " + branch
                                    + (cacheName == null ? "" : ", which has no entry " + cacheName + " yet"));
            return true;
        } catch (StoreException e) {
            if (!e.is(StoreException.Kind.HIDDEN)) {
                refused.accept("read", String.valueOf(e.getMessage()));
            } else if (cacheName == null) {
                list.doubt(
                        "read",
                        "cannot tell for " + branch
                                + ", since a refusal and a missing object look the same. Set cacheName to an entry that exists.");
            } else {
                refused.accept("read", e.getMessage() + " If not, store it first.");
            }
            return false;
        }
    }

    /** Shows the entries of the repository cache: that of {@code cacheName}, or else of the usual name. */
    void repository(List<String> branches, String usualName) {
        for (String branch : branches) {
            Coordinates at = new Coordinates(app, branch, Objects.toString(cacheName, usualName));
            try {
                Layers layers = StoredEntry.readIfVisible(store, at)
                        .map(StoredEntry::layers)
                        .orElse(null);
                if (layers != null) {
                    long gone = layers.layers().stream()
                            .filter(layer ->
                                    store.statIfVisible(at.layer(layer.id())).isEmpty())
                            .count();
                    String text = store.url(at.metadata()) + " has " + Format.count(layers.files(), "file") + " in "
                            + Format.count(layers.layers().size(), "layer");
                    if (gone == 0) {
                        list.ok("repository", text);
                    } else {
                        list.warn(
                                "repository",
                                text + ", of which " + gone
                                        + " cannot be read. Builds download those files and store them again.");
                    }
                }
            } catch (StoreException e) {
                list.note("repository", "not checked. " + e.getMessage());
            }
        }
    }

    /** Shows the results of goals, where the identity may list them. The grants for a branch cover them in any case. */
    void goals(List<String> branches) {
        for (String branch : branches) {
            LongAdder results = new LongAdder();
            try {
                store.forEach(
                        Coordinates.goalResults(app, branch),
                        object -> results.add(Coordinates.isGoalResult(object.name()) ? 1 : 0));
            } catch (IOException | StoreException e) {
                return;
            }
            if (results.sum() > 0) {
                list.ok("goals", app + " on " + branch + " has " + Format.count(results.sum(), "result"));
            }
        }
    }

    void listing() {
        try {
            store.list(Coordinates.metadataRoot(app), null);
            list.ok("list", "allowed");
        } catch (StoreException e) {
            list.note(
                    "list",
                    (e.is(StoreException.Kind.DENIED) ? "not allowed." : e.getMessage())
                            + " Only list, prune and the npm tool's uncompressed entries need it.");
        }
    }
}
