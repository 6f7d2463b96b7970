package dev.gcscache.declared.npm;

import dev.gcscache.entry.Content;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Source;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import java.io.IOException;
import java.nio.file.Path;

/** An uncompressed content of ours: a file index, and the objects that it names. */
public record IndexedSource(EntryAccess from, Content content, ObjectInfo object) implements Source {
    @Override
    public String identity() {
        return content.identity();
    }

    @Override
    public long bytes() {
        return content.unpackedSize();
    }

    @Override
    public long entries() {
        return content.entries();
    }

    @Override
    public void fill(TreeBuilder tree, Path local) throws IOException {
        from.progress().begin("Restoring " + content.name(), content.unpackedSize());
        try (FileIndex index = FileIndex.fetch(from.store(), from.at(), content.name(), object, from.parallelism());
                FileDownloads downloads = new FileDownloads(from, tree, local)) {
            index.forEach(line -> downloads.add(line, ObjectStore.ANY));
            downloads.finish();
        }
    }
}
