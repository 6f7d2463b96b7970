package dev.gcscache.declared.npm;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.entry.Content;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.files.restore.NewFile;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ByteBudget;
import dev.gcscache.store.Download;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Fills a tree from one object for each file. A file that the target has already is copied from there instead. */
public final class FileDownloads implements AutoCloseable {
    private static final int STEP = 1 << 18;

    private final EntryAccess from;
    private final TreeBuilder tree;
    private final Path local;
    private final Tasks tasks;
    private final ByteBudget budget;

    FileDownloads(EntryAccess from, TreeBuilder tree, Path local) {
        this.from = from;
        this.tree = tree;
        this.local = local;
        this.tasks = new Tasks("download", from.parallelism().requests());
        this.budget = new ByteBudget(from.parallelism());
    }

    /** For an uncompressed content of ours: a file index, and the objects that it names. */
    public static TreeSource.Filler ofIndex(EntryAccess from, Content content, ObjectInfo object) {
        return (tree, local) -> {
            from.progress().begin("Restoring " + content.name(), content.unpackedSize());
            try (FileIndex index = FileIndex.fetch(from, content.name(), object);
                    FileDownloads downloads = new FileDownloads(from, tree, local)) {
                index.forEach(line -> downloads.add(line, ObjectStore.ANY));
                downloads.finish();
            }
        };
    }

    void add(FileIndex.Line line, long generation) throws IOException {
        NewFile file = tree.add(line.entry());
        if (file == null) {
            return;
        } else if (line.entry().size() <= ByteBudget.MAX_WHOLE) {
            tasks.run(() -> budget.lend(line.entry().size(), buffer -> writeWhole(line, generation, file, buffer)));
            return;
        }
        try (InputStream in = open(line)) {
            CRC32C crc = new CRC32C();
            byte[] buffer = new byte[STEP];
            for (long offset = 0; offset < line.entry().size(); offset += STEP) {
                int length = (int) Math.min(STEP, line.entry().size() - offset);
                crc.update(buffer, 0, in.readNBytes(buffer, 0, length));
                file.write(offset, ByteBuffer.wrap(buffer, 0, length));
            }
            verify(line, (int) crc.getValue());
        }
    }

    private void writeWhole(FileIndex.Line line, long generation, NewFile file, byte[] bytes) throws IOException {
        int size = bytes.length;
        if (size > 0 && !readLocal(line, bytes)) {
            from.store().read(line.object(), generation, 0, ByteBuffer.wrap(bytes));
        }
        verify(line, Hashes.crc32c(bytes, size));
        // In steps, because the JDK keeps a native buffer of the largest size for each thread.
        for (int offset = 0; offset == 0 || offset < size; offset += STEP) {
            file.write(offset, ByteBuffer.wrap(bytes, offset, Math.min(STEP, size - offset)));
        }
        from.progress().advance(size);
    }

    private boolean readLocal(FileIndex.Line line, byte[] into) {
        Path file = candidate(line);
        if (file == null) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            for (int offset = 0; offset < into.length; offset += STEP) {
                in.readNBytes(into, offset, Math.min(STEP, into.length - offset));
            }
            return Hashes.crc32c(into, into.length) == line.crc32c();
        } catch (IOException unreadable) {
            return false;
        }
    }

    private InputStream open(FileIndex.Line line) throws IOException {
        Path file = candidate(line);
        if (file != null && Files.isReadable(file) && Hashes.crc32c(file) == line.crc32c()) {
            from.progress().advance(line.entry().size());
            return Files.newInputStream(file);
        }
        ObjectInfo object = from.store()
                .stat(line.object())
                .filter(found -> found.holds(line.entry().size(), line.crc32c()))
                .orElseThrow(() -> mismatch(line));
        return new Download(from.store(), object, from.parallelism(), from.progress());
    }

    /** The target's file of the same name and size, or null. */
    private @Nullable Path candidate(FileIndex.Line line) {
        Path file = FileNames.resolve(local, line.entry().path());
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
            return attributes.isRegularFile()
                            && attributes.size() == line.entry().size()
                    ? file
                    : null;
        } catch (IOException absent) {
            return null;
        }
    }

    private static void verify(FileIndex.Line line, int crc32c) {
        if (crc32c != line.crc32c()) {
            throw mismatch(line);
        }
    }

    private static DamagedException mismatch(FileIndex.Line line) {
        return new DamagedException(
                "the file " + Text.quote(line.entry().path()) + " is missing or does not match its CRC32C");
    }

    void finish() throws IOException {
        tasks.finish();
    }

    @Override
    public void close() {
        tasks.close();
    }
}
