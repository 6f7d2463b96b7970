package dev.gcscache.goals.results;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.archive.Compression;
import dev.gcscache.archive.Packer;
import dev.gcscache.archive.Unpacker;
import dev.gcscache.files.Listing;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Summary;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.TempFiles;
import dev.gcscache.text.DamagedException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.SortedSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A result: the length of its header, the header, and an archive of its files. It is in memory, or else in a temporary file,
 * which closing deletes.
 */
public final class ResultFile implements Closeable {
    private static final int LEVEL = 4;

    /** Below this size, threads cost more than they gain. */
    private static final long FEW_BYTES = 4 << 20;

    private @Nullable Path file;
    private @Nullable ByteBuffer held;

    /** Takes a small result as it is. */
    void hold(byte[] whole) {
        held = ByteBuffer.wrap(whole);
    }

    public long size() throws IOException {
        return held != null ? held.capacity() : Files.size(file());
    }

    /** For a small one. */
    byte[] bytes() throws IOException {
        return held != null ? held.array() : Files.readAllBytes(file());
    }

    /** For writing it, and for reading what has been written. */
    public Path file() throws IOException {
        if (file == null) {
            file = TempFiles.file();
        }
        return file;
    }

    /** {@code names} are relative to the module, and {@code substitutes} stand in for some. {@code header} gets their summary. */
    public void pack(
            Path module,
            SortedSet<String> names,
            Map<String, Path> substitutes,
            Function<Summary, ResultHeader> header,
            int threads,
            Reporter reporter)
            throws IOException {
        Selection selection = Selection.everything()
                .without(name -> !names.contains(name)
                        && names.subSet(name + "/", name + "0").isEmpty());
        try (Listing listing = Listing.of(module, selection, substitutes, 0, reporter);
                FileChannel out = FileChannel.open(file(), StandardOpenOption.WRITE)) {
            ResultHeader made = header.apply(listing.summary());
            byte[] start = made.toBytes();
            IoConsumer<ByteBuffer> sink = buffer -> {
                while (buffer.hasRemaining()) {
                    out.write(buffer);
                }
            };
            sink.accept(ByteBuffer.allocate(Integer.BYTES + start.length)
                    .putInt(start.length)
                    .put(start)
                    .flip());
            new Packer(listing, "module", made.totals().bytes() < FEW_BYTES ? 0 : threads, new Progress())
                    .pack(Compression.GZIP, LEVEL, sink);
        }
    }

    /** Unpacks it as untrusted input. Throws {@link DamagedException} unless it is whole, and of this key. */
    public ResultHeader unpack(String key, Path root, Path module, int threads, Reporter reporter) throws IOException {
        try (InputStream in = held != null
                ? new ByteArrayInputStream(held.array())
                : new BufferedInputStream(Files.newInputStream(file()))) {
            ResultHeader header = ResultHeader.read(in, key);
            Limits limits = new Limits(Limits.DEFAULT_MAX_SIZE);
            limits.declare(header.totals().bytes(), header.entries());
            boolean small = header.totals().bytes() < FEW_BYTES;
            if (small) {
                limits.beginSmall(header.totals().bytes(), header.entries());
            } else {
                limits.begin(requireNonNull(root.getParent()), header.totals().bytes(), header.entries());
            }
            try (TreeBuilder tree = new TreeBuilder(root, limits)) {
                Unpacker.unpack(in, Compression.GZIP, false, tree, small ? 0 : threads, reporter);
                if (tree.finish(module).entries() != header.entries() || !Files.isDirectory(root, NOFOLLOW_LINKS)) {
                    throw new DamagedException("it unpacks to less than its header declares");
                }
            }
            return header;
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                Files.deleteIfExists(file);
            }
        } catch (IOException held) {
            // It lies in the folder for temporary files.
        }
    }
}
