package dev.gcscache.declared.npm;

import static java.util.Objects.requireNonNull;

import dev.gcscache.archive.Compression;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.MetadataWriter;
import dev.gcscache.entry.Tree;
import dev.gcscache.files.ChangedException;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ByteBudget;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.StagingArea;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.Hashes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.zip.CRC32C;

/** A tree as one object for each file, the way {@code gsutil rsync -P} writes them, and a file index. */
final class FilesUpload implements NameChange, Closeable {
    private static final int STEP = 1 << 18;

    /** After so many files, a writer looks whether the turn is still its own. */
    private static final int RECHECK = 256;

    /** Tells this writer's object from an equal one of another, when the reply to a write is lost. */
    private static final String WRITER = "gcs-cache-writer";

    private final EntryAccess to;
    private final EntryObjects objects;
    private final StagingArea staging;
    private final MetadataWriter writer;
    private final Tree tree;
    private final boolean distrusted;
    private final FileIndex index;
    private final Content content;

    /** By the hash of a name, the generation that this writer gave it, and whether the name was free until then. */
    private final Map<Long, Long> generations = new ConcurrentHashMap<>();

    private final Set<Long> created = ConcurrentHashMap.newKeySet();

    FilesUpload(FilesStore store, Tree tree) throws IOException {
        this.to = store.to();
        this.objects = store.objects();
        this.staging = store.staging();
        this.writer = store.writer();
        this.tree = tree;
        this.distrusted = store.draft().distrusted();
        this.index = new FileHasher(to, tree).index();
        this.content = index.contentOf(tree);
    }

    Content content() {
        return content;
    }

    private String indexName() {
        return content.classicName().object(to.at());
    }

    boolean isInPlace() throws IOException {
        return to.find(indexName(), content).isPresent()
                && new FileComparison(to, objects, index, object -> true, stray -> {}).isExact();
    }

    @Override
    public Writes plan() throws IOException {
        // A writer that has lost its turn may still replace or withdraw what is there, so all of it is written anew.
        boolean trusts = !distrusted
                && writer.metadata().ledger().claims().stream()
                        .noneMatch(
                                claim -> claim.isLive() && !claim.classicName().isArchive());
        Predicate<ObjectInfo> mayStay = object ->
                trusts || generations.getOrDefault(Hashes.of(object.name()), ObjectStore.ABSENT) == object.generation();
        // The strays go first. In a folder, a file that became a directory must be gone before anything is below it.
        Deletions strays = new Deletions(to);
        return strays.before(() -> {
            Optional<ObjectInfo> oldIndex = to.store().statIfVisible(indexName());
            FileComparison there = new FileComparison(to, objects, index, mayStay, strays::add);
            return () -> {
                // The index is next: where listing is not allowed, it is how a later store finds what this one left.
                if (oldIndex.filter(content::matches).filter(mayStay).isEmpty()) {
                    writeIndex(oldIndex.map(ObjectInfo::generation).orElse(ObjectStore.ABSENT));
                }
                writeFiles(there);
            };
        });
    }

    @Override
    public long written() {
        return generations.size();
    }

    private void writeFiles(FileComparison there) throws IOException {
        to.progress().begin("Storing " + tree.name(), content.unpackedSize());
        ByteBudget budget = new ByteBudget(to.parallelism());
        AtomicLong sent = new AtomicLong();
        try (ParallelWrites writes = new ParallelWrites(to.parallelism().requests())) {
            index.forEachFile(line -> {
                if (there.has(line)) {
                    to.progress().advance(line.entry().size());
                    return;
                } else if (sent.incrementAndGet() % RECHECK == 0) {
                    writes.run(this::expectTurn);
                }
                if (line.entry().size() > ByteBudget.MAX_WHOLE) {
                    writes.runHere(() -> sendInParts(line, there.generationOf(line)));
                } else {
                    writes.run(() -> budget.lend(
                            line.entry().size(), buffer -> sendWhole(line, there.generationOf(line), buffer)));
                }
            });
            writes.finish();
        }
    }

    private void expectTurn() {
        if (!writer.isStillMine()) {
            throw StoreException.changed(to.store().url(to.at().metadata()));
        }
    }

    private void sendWhole(FileIndex.Line line, long replaces, byte[] bytes) throws IOException {
        tree.listing().readAsItIs(line.entry(), 0, ByteBuffer.wrap(bytes));
        NewObject object = NewObject.of(line.object(), replaces, bytes, attributes(line.entry()));
        expectUnchanged(line, object.crc32c());
        note(to.store().put(object, bytes), replaces);
        to.progress().advance(object.size());
    }

    private void sendInParts(FileIndex.Line line, long replaces) throws IOException {
        try (PartUpload upload = staging.upload()) {
            CRC32C crc = new CRC32C();
            ByteBuffer buffer = ByteBuffer.allocate(STEP);
            for (long offset = 0; offset < line.entry().size(); offset += STEP) {
                tree.listing().readAsItIs(line.entry(), offset, buffer.clear().limit((int)
                        Math.min(STEP, line.entry().size() - offset)));
                to.progress().advance(buffer.limit());
                crc.update(buffer.array(), 0, buffer.limit());
                upload.write(buffer.flip());
            }
            expectUnchanged(line, (int) crc.getValue());
            note(upload.finish(line.object(), replaces, attributes(line.entry())), replaces);
        }
    }

    private void expectUnchanged(FileIndex.Line line, int crc32c) {
        if (crc32c != line.crc32c()) {
            throw new ChangedException(tree.listing().file(line.entry()));
        }
    }

    private NewObject.Attributes attributes(TreeItem entry) {
        Map<String, String> metadata = new HashMap<>(RsyncMetadata.of(entry));
        metadata.put(WRITER, writer.id());
        return new NewObject.Attributes(NewObject.Attributes.BINARY, null, metadata);
    }

    private void writeIndex(long replaces) throws IOException {
        InputStream in = index.bytes();
        try (PartUpload upload = staging.upload()) {
            for (byte[] bytes = in.readNBytes(STEP); bytes.length > 0; bytes = in.readNBytes(STEP)) {
                upload.write(ByteBuffer.wrap(bytes));
            }
            note(
                    upload.finish(
                            indexName(),
                            replaces,
                            new NewObject.Attributes(
                                    Compression.GZIP.contentType(), Instant.now(), Map.of(WRITER, writer.id()))),
                    replaces);
        }
    }

    private void note(ObjectInfo object, long replaced) {
        generations.put(Hashes.of(object.name()), object.generation());
        if (replaced == ObjectStore.ABSENT) {
            created.add(Hashes.of(object.name()));
        }
    }

    /** Deletes the objects that this writer has added. The one that took its turn may have looked before they came. */
    void withdraw() throws IOException {
        try (Tasks tasks = new Tasks("delete", to.parallelism().requests())) {
            index.forEachFile(line -> tasks.run(() -> withdraw(line.object())));
            tasks.finish();
        }
        withdraw(indexName());
    }

    private void withdraw(String object) {
        long key = Hashes.of(object);
        if (created.contains(key)) {
            to.store().deleteUnlessReplaced(object, requireNonNull(generations.get(key)));
        }
    }

    @Override
    public void close() throws IOException {
        index.close();
    }
}
