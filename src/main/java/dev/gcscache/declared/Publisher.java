package dev.gcscache.declared;

import static java.util.Objects.requireNonNull;

import dev.gcscache.archive.Compression;
import dev.gcscache.declared.npm.ClassicNameWriter;
import dev.gcscache.declared.npm.EntryObjects;
import dev.gcscache.declared.npm.FilesStore;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Draft;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.LastUsed;
import dev.gcscache.entry.Metadata;
import dev.gcscache.entry.MetadataWriter;
import dev.gcscache.entry.Published;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Tree;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StagingArea;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;

/** Adds versions to one entry, and takes them away. */
public final class Publisher {
    private final EntryAccess to;

    public Publisher(ObjectStore store, Coordinates at, Parallelism parallelism, Progress progress, Reporter reporter) {
        to = new EntryAccess(store, at, parallelism, progress, reporter);
    }

    /** Stores listed trees as the latest version. */
    public Published publish(List<Tree> trees, Compression compression, int level, Draft draft) throws IOException {
        StoredEntry standing = StoredEntry.readIfVisible(to.store(), to.at()).orElse(null);
        if (standing != null && standing.layers() != null) {
            throw new CacheException(to.store().url(to.at().metadata())
                    + " is a Maven repository, which the extension keeps. Choose another cacheName.");
        } else if (standing != null) {
            standing.checkReplaceable(to.store());
        }
        MetadataWriter writer = new MetadataWriter(to, standing);
        Published result;
        try (StagingArea staging = new StagingArea(to.store(), to.at().staging(), to.parallelism(), to.reporter())) {
            result = compression == Compression.NONE
                    ? new FilesStore(to, new EntryObjects(to), staging, writer, draft).store(trees)
                    : new ArchivesStore(to, staging, writer, draft).store(trees, compression, level);
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        if (result.status() == Published.Status.UNCHANGED) {
            Metadata metadata = writer.metadata();
            LastUsed.note(
                    to.store(),
                    new StoredEntry(to.at(), writer.generation(), metadata, ""),
                    metadata.versions().get(0),
                    List.of(),
                    draft.acl(),
                    to.reporter());
        }
        return result;
    }

    /** Deletes some versions of an entry, but not all. Returns false, with nothing changed, if it has changed since. */
    public boolean drop(StoredEntry entry, Set<String> ids) throws IOException {
        Metadata rest = requireNonNull(entry.metadata()).without(version -> ids.contains(version.id()));
        boolean sameLatest = !ids.contains(entry.versions().get(0).id());
        MetadataWriter writer = new MetadataWriter(to, entry);
        Metadata next = sameLatest
                ? rest
                : requireNonNull(entry.metadata())
                        .takenBy(writer.id(), rest.versions().get(0).classicNames())
                        .without(version -> ids.contains(version.id()));
        if (!writer.writeUnlessChanged(next)) {
            return false;
        }
        to.discard(entry.versions().stream()
                .filter(version -> ids.contains(version.id()))
                .toList());

        new ClassicNameWriter(to, writer, new EntryObjects(to)).showLatest();
        return true;
    }
}
