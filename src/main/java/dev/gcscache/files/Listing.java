package dev.gcscache.files;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Spool;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.LongBag;
import dev.gcscache.text.Text;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The selected entries of a local tree at one moment. It can be read many times, and holds little memory. */
public final class Listing implements Closeable {
    private static final Duration TICK = Duration.ofMillis(20);

    private final Path root;
    private final Map<String, Path> substitutes;
    private final Spool spool;
    private final LongBag inodes;
    private final Summary summary;
    private volatile boolean readLater;

    private Listing(Path root, Map<String, Path> substitutes, Spool spool, LongBag inodes, Summary summary) {
        this.root = root;
        this.substitutes = substitutes;
        this.spool = spool;
        this.inodes = inodes;
        this.summary = summary;
    }

    /** Walks the tree. Sockets, pipes and devices are skipped with a warning. */
    public static Listing of(Path root, Selection selection, int threads, Reporter reporter) throws IOException {
        return of(root, selection, Map.of(), threads, reporter);
    }

    /** {@code substitutes} are regular files that stand in for those of the tree, by the paths of the latter. */
    public static Listing of(
            Path root, Selection selection, Map<String, Path> substitutes, int threads, Reporter reporter)
            throws IOException {
        Spool spool = new Spool();
        DataOutputStream out = new DataOutputStream(spool);
        LongBag inodes = new LongBag();
        Summary.Builder summary = new Summary.Builder(selection);
        try {
            Walker.walk(root, selection, true, threads, (path, file, found) -> {
                Path substitute = substitutes.get(path);
                Stat stat = substitute == null ? found : Stat.of(substitute);
                if (stat.kind() == null) {
                    reporter.warn("Skipping " + Text.printable(FileNames.toText(file))
                            + ": sockets, pipes and devices cannot be cached.");
                    return;
                }
                TreeItem entry = entry(path, file, stat);
                summary.add(entry, stat.changed());
                entry.writeTo(out);
                out.writeLong(stat.inode());
                if (stat.inode() != 0) {
                    inodes.add(stat.inode());
                }
            });
        } catch (IOException | RuntimeException e) {
            spool.close();
            throw e;
        }
        return new Listing(root, substitutes, spool, inodes, summary.build());
    }

    public static TreeItem entry(String path, Path file, Stat stat) throws IOException {
        String link = stat.kind() == TreeItem.Kind.SYMLINK ? Links.target(file) : "";
        return new TreeItem(
                path, requireNonNull(stat.kind()), stat.mode(), stat.size(), stat.modified(), link, stat.stamp());
    }

    public Summary summary() {
        return summary;
    }

    public Path file(TreeItem entry) {
        Path substitute = substitutes.get(entry.path());
        return substitute != null ? substitute : FileNames.resolve(root, entry.path());
    }

    /**
     * Prepares for being read while other programs may write to the tree. Returns false if their writes could pass unseen,
     * because the file system has no change times, or only coarse ones.
     */
    public boolean allowReadingLater() {
        long last = summary.lastChange();
        readLater = Stat.hasChangeTimes(root) && (last == 0 || last % 1_000_000_000 != 0);
        if (last == 0 || System.currentTimeMillis() - last / 1_000_000 < TICK.toMillis()) {
            // A write in the same tick of the kernel's clock as the last one would leave the change time as it is.
            CancelledException.sleep(TICK);
        }
        return readLater;
    }

    /** Gives the root first. The second and later names of a file are hard links to its first. */
    public void forEach(IoConsumer<TreeItem> action) throws IOException {
        Map<Long, String> firstNames = new HashMap<>();
        DataInputStream in = new DataInputStream(spool.read());
        for (TreeItem entry = TreeItem.readFrom(in); entry != null; entry = TreeItem.readFrom(in)) {
            long inode = in.readLong();
            String first = inode != 0 && inodes.repeats(inode) ? firstNames.putIfAbsent(inode, entry.path()) : null;
            action.accept(
                    first == null
                            ? entry
                            : new TreeItem(
                                    entry.path(),
                                    TreeItem.Kind.HARDLINK,
                                    entry.mode(),
                                    entry.size(),
                                    entry.modified(),
                                    first,
                                    entry.stamp()));
        }
    }

    /** Fills the buffer from a listed file, and makes sure that the file is still as it was listed. Thread-safe. */
    public void read(TreeItem entry, long offset, ByteBuffer into) throws IOException {
        Path file = file(entry);
        // Only between two pieces, or while the build goes on, is there time to write and then set the modification
        // time
        // back. So only then is the change time, which is costly to get, worth a look.
        boolean whole = !readLater && into.remaining() == entry.size();
        fill(file, offset, into);
        if (!(whole ? Stat.hasSizeAndTime(file, entry) : Stat.hasStamp(file, entry))) {
            throw new ChangedException(file);
        }
    }

    /** Fills the buffer from a listed file, for a caller that checks the content itself. Thread-safe. */
    public void readAsItIs(TreeItem entry, long offset, ByteBuffer into) throws IOException {
        fill(file(entry), offset, into);
    }

    private static void fill(Path file, long offset, ByteBuffer into) throws IOException {
        try (FileChannel in = FileChannel.open(file)) {
            for (long at = offset; into.hasRemaining(); ) {
                // In steps, because the JDK keeps a native buffer of the largest size for each thread.
                int read = in.read(
                        into.isDirect()
                                ? into.slice()
                                : into.slice(into.position(), Math.min(into.remaining(), 1 << 18)),
                        at);
                if (read < 0) {
                    throw new ChangedException(file);
                }
                into.position(into.position() + read);
                at += read;
            }
        } catch (NoSuchFileException e) {
            throw new ChangedException(file);
        }
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
