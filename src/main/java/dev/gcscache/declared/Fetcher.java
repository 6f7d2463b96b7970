package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.archive.Unpacker;
import dev.gcscache.declared.npm.FileDownloads;
import dev.gcscache.declared.npm.ListedSource;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Version;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.store.Download;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the contents of an entry's versions, ours and the npm tool's. */
public record Fetcher(EntryAccess from, Early early) {
    /** Gives an object that has been downloaded already. */
    @FunctionalInterface
    public interface Early {
        Optional<byte[]> bytesOf(String object) throws IOException;
    }

    /** Empty when the version has no such name. Throws {@link DamagedException} if its object is not the one declared. */
    public Optional<TreeSource> find(Version version, String name) throws IOException {
        if (!version.isForeign()) {
            return version.content(name).map(content -> declared(version, content));
        } else if (version.compressed()) {
            return from.store()
                    .statIfVisible(from.at().archive(name, Compression.GZIP))
                    .map(object ->
                            new TreeSource(object.size() + " " + object.crc32c(), -1, -1, archive(name, object, null)));
        }
        return ListedSource.find(from, name);
    }

    private TreeSource declared(Version version, Content content) {
        // A name that is written once holds what the metadata says or nothing, so the download need not ask first.
        ObjectInfo object = version.isInPlace()
                ? stat(version, content).orElseThrow(() -> damaged(version, content, "is missing"))
                : new ObjectInfo(
                        version.object(from.at(), content),
                        content.size(),
                        content.crc32c(),
                        ObjectStore.ONLY,
                        Instant.EPOCH,
                        null,
                        Map.of());
        return new TreeSource(
                content.identity(),
                content.unpackedSize(),
                content.entries(),
                content.isArchive()
                        ? archive(content.name(), object, content)
                        : FileDownloads.ofIndex(from, content, object));
    }

    /** {@code content} is null for an archive of the npm tool. */
    private TreeSource.Filler archive(String name, ObjectInfo object, @Nullable Content content) {
        return (tree, local) -> {
            from.progress().begin("Restoring " + name, object.size());
            byte[] bytes = early.bytesOf(object.name()).orElse(null);
            if (bytes != null && object.holds(bytes.length, Hashes.crc32c(bytes, bytes.length))) {
                unpack(new ByteArrayInputStream(bytes), content, tree);
                return;
            }
            try (Download download = new Download(from.store(), object, from.parallelism(), from.progress())) {
                unpack(download, content, tree);
                download.verify();
            }
        };
    }

    private void unpack(InputStream in, @Nullable Content content, TreeBuilder tree) throws IOException {
        Compression compression = content == null ? Compression.GZIP : content.compression();
        Unpacker.unpack(
                in, compression, content == null, tree, from.parallelism().threads(), from.reporter());
    }

    /** Whether an archive of a listed version is gone. Throws {@link DamagedException} if one is not the one declared. */
    boolean hasExpired(Version version) {
        return !version.isInPlace()
                && version.contents().stream()
                        .anyMatch(content -> stat(version, content).isEmpty());
    }

    private Optional<ObjectInfo> stat(Version version, Content content) {
        Optional<ObjectInfo> object = from.store().statIfVisible(version.object(from.at(), content));
        if (object.isPresent() && !content.matches(object.get())) {
            throw damaged(version, content, "does not match the size and CRC32C in its metadata");
        }
        return object;
    }

    private DamagedException damaged(Version version, Content content, String how) {
        String object = version.object(from.at(), content);
        return new DamagedException(
                Text.quote(object.substring(from.at().content().length())) + " " + how);
    }
}
