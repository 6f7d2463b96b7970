package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.declared.npm.IndexedSource;
import dev.gcscache.declared.npm.ListedSource;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Source;
import dev.gcscache.entry.Version;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** Finds the contents of versions, ours and the npm tool's. */
public record Fetcher(ObjectStore store, Parallelism parallelism, Progress progress, Reporter reporter, Early early) {
    /** Gives an object that has been downloaded already. */
    @FunctionalInterface
    public interface Early {
        Optional<byte[]> bytesOf(String object) throws IOException;
    }

    public Fetcher(ObjectStore store, Parallelism parallelism, Progress progress, Reporter reporter) {
        this(store, parallelism, progress, reporter, object -> Optional.empty());
    }

    /** Empty when the version has no such name. Throws {@link DamagedException} if its object is not the one declared. */
    public Optional<Source> find(Coordinates at, Version version, String name) throws IOException {
        if (!version.isForeign()) {
            return version.content(name).map(content -> declared(at, version, content));
        } else if (version.compressed()) {
            return store.statIfVisible(at.archive(name, Compression.GZIP))
                    .map(object -> new ArchiveSource(this, name, object, null));
        }
        return ListedSource.find(access(at), name);
    }

    private Source declared(Coordinates at, Version version, Content content) {
        // A name that is written once holds what the metadata says or nothing, so the download need not ask first.
        ObjectInfo object = version.isInPlace()
                ? stat(at, version, content)
                        .orElseThrow(() -> new DamagedException(shown(at, version, content) + " is missing"))
                : new ObjectInfo(
                        version.object(at, content),
                        content.size(),
                        content.crc32c(),
                        ObjectStore.ONLY,
                        Instant.EPOCH,
                        null,
                        Map.of());
        return content.isArchive()
                ? new ArchiveSource(this, content.name(), object, content)
                : new IndexedSource(access(at), content, object);
    }

    /** Whether an archive of a listed version is gone. Throws {@link DamagedException} if one is not the one declared. */
    public boolean hasExpired(Coordinates at, Version version) {
        return !version.isInPlace()
                && version.contents().stream()
                        .anyMatch(content -> stat(at, version, content).isEmpty());
    }

    private Optional<ObjectInfo> stat(Coordinates at, Version version, Content content) {
        Optional<ObjectInfo> object = store.statIfVisible(version.object(at, content));
        if (object.isPresent() && !content.matches(object.get())) {
            throw new DamagedException(
                    shown(at, version, content) + " does not match the size and CRC32C in its metadata");
        }
        return object;
    }

    private static String shown(Coordinates at, Version version, Content content) {
        return Text.quote(version.object(at, content).substring(at.content().length()));
    }

    private EntryAccess access(Coordinates at) {
        return new EntryAccess(store, at, parallelism, progress, reporter);
    }
}
