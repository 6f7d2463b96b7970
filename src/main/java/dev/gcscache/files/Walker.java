package dev.gcscache.files;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.InOrder;
import dev.gcscache.machine.Tasks;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Visits the selected names of a tree: each directory before its content, siblings in the order of their names. Other
 * threads read directories ahead of the visitor.
 */
public final class Walker {
    /** The names of a large directory are examined in batches of this size, on several threads. */
    private static final int BATCH = 512;

    /** Bounds the names that have been read ahead and not yet visited. */
    private static final int MAX_AHEAD = 40_000;

    private final AtomicInteger ahead = new AtomicInteger();
    private final int rootLength;
    private final boolean sorted;
    private final Selection selection;
    private final Tasks tasks;
    private final int threads;
    private final Visitor visitor;

    /** Directories that the patterns do not name, and that belong only if something below them does. */
    private final Deque<Child> pending = new ArrayDeque<>();

    /** Receives each name. The root's path is empty. */
    @FunctionalInterface
    public interface Visitor {
        void visit(String path, Path file, Stat stat) throws IOException;
    }

    /** {@code below} is null for anything but a directory to enter, and yields nothing if it was not read ahead. */
    private record Child(
            String path, Path file, Stat stat, @Nullable Future<Optional<Scan>> below) {}

    /** A directory's names. Those of a large one are not examined yet. */
    private record Scan(List<Path> files, @Nullable Queue<Child> children) {}

    private Walker(Path root, Selection selection, boolean sorted, Tasks tasks, int threads, Visitor visitor) {
        this.rootLength = FileNames.toText(root.resolve("x")).length() - 1;
        this.sorted = sorted;
        this.selection = selection;
        this.tasks = tasks;
        this.threads = threads;
        this.visitor = visitor;
    }

    /** Without {@code sorted}, siblings come in any order, which is quicker. */
    public static void walk(Path root, Selection selection, boolean sorted, int threads, Visitor visitor)
            throws IOException {
        if (selection.matches() != null && !Files.isDirectory(root)) {
            // A pattern may match nothing, even for want of the directory in which it starts.
            visitor.visit("", root, new Stat(TreeItem.Kind.DIRECTORY, 0755, 0, 0, 0, 0));
            return;
        }
        Stat stat = Stat.of(root);
        visitor.visit("", root, stat);
        if (stat.isDirectory()) {
            // More threads than cores, since they wait on the disk when it is cold.
            int readers = threads <= 1 ? threads : Math.max(threads, 6);
            try (Tasks tasks = new Tasks("walk", readers)) {
                Walker walker = new Walker(root, selection, sorted, tasks, readers, visitor);
                walker.descend(walker.scan(root));
            }
        }
    }

    /** The names in a directory, sorted, without the work areas of restores. */
    public static List<String> names(Path directory) throws IOException {
        return children(directory).stream()
                .map(child -> FileNames.toText(child.getFileName()))
                .sorted()
                .toList();
    }

    private static List<Path> children(Path directory) throws IOException {
        List<Path> children = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory)) {
            for (Path child : stream) {
                if (!HiddenFolders.isOne(child)) {
                    children.add(child);
                }
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getMessage(), e);
        }
        return children;
    }

    private Scan scan(Path directory) throws IOException {
        List<Path> files = children(directory);
        if (sorted) {
            files.sort(null);
        }
        ahead.addAndGet(files.size());
        return new Scan(files, files.size() > BATCH ? null : examine(files));
    }

    private void descend(Scan scan) throws IOException {
        CancelledException.check();
        List<Path> files = scan.files;
        ahead.addAndGet(-files.size());
        if (scan.children != null) {
            visit(scan.children);
            return;
        }
        InOrder<Queue<Child>> batches = new InOrder<>(tasks, Math.max(1, 2 * threads), this::visit);
        for (int start = 0; start < files.size(); start += BATCH) {
            List<Path> batch = files.subList(start, Math.min(files.size(), start + BATCH));
            batches.submit(() -> examine(batch));
        }
        batches.finish();
    }

    private Queue<Child> examine(List<Path> files) throws IOException {
        Queue<Child> children = new ArrayDeque<>(files.size());
        for (Path file : files) {
            Stat stat = Stat.find(file);
            if (stat != null) {
                String path = FileNames.toText(file).substring(rootLength);
                children.add(new Child(
                        path, file, stat, stat.isDirectory() && selection.enters(path) ? scanAhead(file) : null));
            }
        }
        return children;
    }

    private Future<Optional<Scan>> scanAhead(Path directory) {
        return tasks.submit(() -> ahead.get() < MAX_AHEAD ? Optional.of(scan(directory)) : Optional.empty());
    }

    private void visit(Queue<Child> children) throws IOException {
        // Each child is let go once it is visited, and with it everything that was read below it.
        for (Child child = children.poll(); child != null; child = children.poll()) {

            if (selection.selects(child.path)) {
                while (!pending.isEmpty()) {
                    Child parent = pending.removeFirst();
                    visitor.visit(parent.path, parent.file, parent.stat);
                }
                visitor.visit(child.path, child.file, child.stat);
            } else if (child.below != null) {
                pending.addLast(child);
            }
            if (child.below != null) {
                Scan scan = Tasks.await(child.below).orElse(null);
                descend(scan != null ? scan : scan(child.file));
                if (!pending.isEmpty() && pending.getLast().path.equals(child.path)) {
                    pending.removeLast();
                }
            }
        }
    }
}
