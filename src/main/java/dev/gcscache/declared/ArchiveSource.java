package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.archive.Unpacker;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.Source;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.store.Download;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.Hashes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A content that is one archive.
 *
 * @param content null for an archive of the npm tool
 */
record ArchiveSource(
        Fetcher fetcher,
        String name,
        ObjectInfo object,
        @Nullable Content content) implements Source {
    @Override
    public String identity() {
        return content == null ? object.size() + " " + object.crc32c() : content.identity();
    }

    @Override
    public long bytes() {
        return content == null ? -1 : content.unpackedSize();
    }

    @Override
    public long entries() {
        return content == null ? -1 : content.entries();
    }

    @Override
    public void fill(TreeBuilder tree, Path local) throws IOException {
        fetcher.progress().begin("Restoring " + name, object.size());
        byte[] early = fetcher.early().bytesOf(object.name()).orElse(null);
        if (early != null && object.holds(early.length, Hashes.crc32c(early, early.length))) {
            unpack(new ByteArrayInputStream(early), tree);
            return;
        }
        try (Download download = new Download(fetcher.store(), object, fetcher.parallelism(), fetcher.progress())) {
            unpack(download, tree);
            download.verify();
        }
    }

    private void unpack(InputStream in, TreeBuilder tree) throws IOException {
        Unpacker.unpack(
                in,
                content == null ? Compression.GZIP : content.compression(),
                content == null,
                tree,
                fetcher.parallelism().threads(),
                fetcher.reporter());
    }
}
