package dev.gcscache.declared.npm;

import dev.gcscache.entry.EntryAccess;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** An uncompressed content of the npm tool. It has no index, so its files are whatever a listing shows. */
public final class ListedSource {
    private final EntryAccess from;
    private final EntryObjects objects;
    private final String name;
    private final String prefix;
    private long hash;
    private long bytes;
    private long files;

    private ListedSource(EntryAccess from, String name) {
        this.from = from;
        this.objects = new EntryObjects(from);
        this.name = name;
        this.prefix = from.at().files(name);
    }

    public static Optional<TreeSource> find(EntryAccess from, String name) throws IOException {
        ListedSource source = new ListedSource(from, name);
        source.hash = source.list(object -> {
            source.files++;
            source.bytes += object.size();
        });
        return source.files == 0
                ? Optional.empty()
                : Optional.of(new TreeSource("listing " + source.hash, source.bytes, source.files + 1, source::fill));
    }

    /** Visits the files, and returns a hash of their names and generations. */
    private long list(IoConsumer<ObjectInfo> action) throws IOException {
        AtomicLong sum = new AtomicLong();
        try {
            from.store().forEach(prefix, object -> {
                if (!RsyncMetadata.isPlaceholder(object) && objects.isOwn(object)) {
                    sum.addAndGet(Hashes.mix(Hashes.of(object.name()), object.generation()));
                    action.accept(object);
                }
            });
        } catch (StoreException e) {
            if (e.is(StoreException.Kind.DENIED)) {
                throw new StoreException(
                        StoreException.Kind.DENIED,
                        "An uncompressed entry of the npm tool can only be read by listing. " + e.getMessage()
                                + " Or store the entry again with this plugin.",
                        e);
            }
            throw e;
        }
        return sum.get();
    }

    private void fill(TreeBuilder tree, Path local) throws IOException {
        from.progress().begin("Restoring " + name, bytes);
        tree.add(new TreeItem("", TreeItem.Kind.DIRECTORY, 0755, 0, System.currentTimeMillis(), "", 0));
        try (FileDownloads downloads = new FileDownloads(from, tree, local)) {
            long seen = list(listed -> {
                Integer crc = from.store()
                        .withCrc(listed)
                        .map(ObjectInfo::crc32c)
                        .orElseThrow(() -> StoreException.changed(from.store().url(listed.name())));
                TreeItem file = RsyncMetadata.file(listed.name().substring(prefix.length()), listed);
                downloads.add(new FileIndex.Line(file, listed.name(), crc), listed.generation());
            });
            downloads.finish();
            if (seen != hash) {
                throw StoreException.changed(from.store().url(prefix));
            }
        }
    }
}
