package dev.gcscache.declared.npm;

import dev.gcscache.entry.Content;
import dev.gcscache.entry.Draft;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.MetadataWriter;
import dev.gcscache.entry.Published;
import dev.gcscache.entry.Tree;
import dev.gcscache.entry.Version;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StagingArea;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Stores trees as one object for each file. They lie in place, so the entry has no whole version meanwhile. */
public record FilesStore(
        EntryAccess to, EntryObjects objects, StagingArea staging, MetadataWriter writer, Draft draft) {
    public Published store(List<Tree> trees) throws IOException {
        List<FilesUpload> uploads = new ArrayList<>();
        try {
            for (Tree tree : trees) {
                uploads.add(new FilesUpload(this, tree));
            }
            return write(uploads);
        } finally {
            for (FilesUpload upload : uploads) {
                upload.close();
            }
        }
    }

    private Published write(List<FilesUpload> uploads) throws IOException {
        List<Content> contents = uploads.stream().map(FilesUpload::content).toList();
        if (draft.alreadyIn(writer.metadata(), contents).isPresent() && areInPlace(uploads)) {
            return new Published(Published.Status.UNCHANGED, writer.generation(), contents);
        }
        Version version = draft.version("", contents);
        writer.take((standing, generation) -> standing.takenBy(writer.id(), version.classicNames())
                .withSettings(to.at().cacheName(), standing.keep(), draft.acl()));
        boolean lasted = new ClassicNameWriter(to, writer, objects)
                .fill(uploads, 1, standing -> standing.without(other -> true).adding(version, draft.inputs()));
        to.discard(writer.dropped());
        if (lasted) {
            return new Published(Published.Status.STORED, writer.generation(), contents);
        }
        for (FilesUpload upload : uploads) {
            upload.withdraw();
        }
        return new Published(Published.Status.OVERTAKEN, ObjectStore.ABSENT, contents);
    }

    private static boolean areInPlace(List<FilesUpload> uploads) throws IOException {
        for (FilesUpload upload : uploads) {
            if (!upload.isInPlace()) {
                return false;
            }
        }
        return true;
    }
}
