package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.declared.npm.ClassicNameWriter;
import dev.gcscache.declared.npm.EntryObjects;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.Draft;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.MetadataWriter;
import dev.gcscache.entry.Published;
import dev.gcscache.entry.Tree;
import dev.gcscache.entry.Version;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StagingArea;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * Stores trees as archives. They go to names of their own, and one write of the metadata publishes them, so no earlier
 * version is touched before that.
 */
record ArchivesStore(EntryAccess to, StagingArea staging, MetadataWriter writer, Draft draft) {
    Published store(List<Tree> trees, Compression compression, int level) throws IOException {
        List<ArchiveUpload> uploads = new ArrayList<>();
        for (Tree tree : trees) {
            uploads.add(new ArchiveUpload(this, tree, compression, level));
        }
        List<Content> known =
                uploads.stream().flatMap(upload -> upload.known().stream()).toList();
        if (known.size() == trees.size()
                && draft.alreadyIn(writer.metadata(), known)
                        .filter(this::isWhole)
                        .isPresent()) {
            return new Published(Published.Status.UNCHANGED, writer.generation(), known);
        }
        List<Content> contents = new ArrayList<>();
        for (ArchiveUpload upload : uploads) {
            contents.add(upload.writeAs(writer.id()));
        }
        publish(draft.version(writer.id(), contents));
        to.discard(writer.dropped());
        return new Published(
                Published.Status.STORED, showToOlderReaders() ? writer.generation() : ObjectStore.ABSENT, contents);
    }

    /** The versions whose archives may be copied. */
    List<Version> earlier() {
        return draft.distrusted() ? List.of() : writer.metadata().versions();
    }

    private boolean isWhole(Version version) {
        return version.contents().stream()
                .allMatch(content ->
                        to.find(version.object(to.at(), content), content).isPresent()
                                && (version.isInPlace()
                                        || to.find(content.classicName().object(to.at()), content)
                                                .isPresent()));
    }

    private void publish(Version version) throws IOException {
        try {
            writer.take((standing, generation) -> standing.changing(old -> adopt(old, version, generation))
                    .takenBy(writer.id(), version.classicNames())
                    .withSettings(to.at().cacheName(), draft.keep(), draft.acl())
                    .adding(version.usedAt(Instant.now().truncatedTo(ChronoUnit.MILLIS)), draft.inputs()));
        } finally {
            if (writer.mayHaveTaken()) {
                version.objects(to.at()).forEach(staging::keep);
            }
        }
    }

    /**
     * Gives an entry of format version 1 archives of its own, so that it stays as a version. Racing writers choose the
     * same names for them. The npm tool's entry does not stay: nothing shows that its archives fit its checksum.
     */
    private Version adopt(Version old, Version next, long generation) {
        if (!old.isInPlace() || old.isForeign() || !old.compressed() || draft.keep() == 1 || next.supersedes(old)) {
            return old;
        }
        Version adopted = old.withId(
                HexFormat.of().toHexDigits(Hashes.mix(generation, old.lastUsed().getEpochSecond())));
        for (Content content : old.contents()) {
            ObjectInfo source = content.isArchive()
                    ? to.find(old.object(to.at(), content), content).orElse(null)
                    : null;
            if (source == null) {
                return old;
            }
            try {
                to.copy(
                        content,
                        source.name(),
                        source.generation(),
                        adopted.object(to.at(), content),
                        ObjectStore.ABSENT);
            } catch (StoreException e) {
                // Either a racing writer has made this copy, or it has replaced the source and so the metadata too.
                if (!e.is(StoreException.Kind.CONFLICT) && to.generationOf(source.name()) == source.generation()) {
                    throw e;
                }
            }
        }
        return adopted;
    }

    private boolean showToOlderReaders() throws IOException {
        try {
            return new ClassicNameWriter(to, writer, new EntryObjects(to)).showLatest();
        } catch (StoreException e) {
            to.reporter()
                    .warn("The version is stored, but the npm tool sees no entry until the next store. "
                            + e.getMessage());
            return false;
        }
    }
}
