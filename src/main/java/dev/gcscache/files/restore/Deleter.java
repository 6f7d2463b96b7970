package dev.gcscache.files.restore;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/**
 * Deletes a tree, read-only directories included. It follows no link, and an interrupt does not stop it. It deletes all
 * that it can before it reports a failure.
 */
public final class Deleter {
    private static final int DEPTH_TO_SPLIT = 3;

    private Deleter() {}

    public static void delete(Path path) throws IOException {
        try {
            Files.deleteIfExists(path);
        } catch (DirectoryNotEmptyException | AccessDeniedException e) {
            // Trying first saves a look at each file.
            if (Links.isRealDirectory(path)) {
                deleteAll(open(path));
            } else if (!Modes.isPosix(path) && Stat.of(path).kind() == TreeItem.Kind.FILE) {
                Modes.set(path, 0600);
            }
            Files.deleteIfExists(path);
        }
    }

    private static void deleteAll(List<Path> paths) throws IOException {
        IOException first = null;
        for (Path path : paths) {
            try {
                delete(path);
            } catch (IOException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }

    /** Shares the subtrees near the top among threads. */
    static void delete(Path path, int threads) throws IOException {
        Queue<Path> subtrees = new ConcurrentLinkedQueue<>();
        split(path, DEPTH_TO_SPLIT, subtrees);
        Runnable drain = () -> {
            for (Path subtree = subtrees.poll(); subtree != null; subtree = subtrees.poll()) {
                try {
                    delete(subtree);
                } catch (IOException e) {
                    // The last pass meets the same failure and reports it.
                }
            }
        };
        List<Thread> helpers = new ArrayList<>();
        for (int i = 1; i < Math.min(threads, subtrees.size() / 8); i++) {
            Thread helper = new Thread(drain, "gcs-cache-delete");
            helper.start();
            helpers.add(helper);
        }
        drain.run();
        helpers.forEach(Tasks::join);
        delete(path);
    }

    private static void split(Path path, int depth, Queue<Path> subtrees) {
        if (depth == 0 || !Links.isRealDirectory(path)) {
            subtrees.add(path);
            return;
        }
        try {
            for (Path child : open(path)) {
                split(child, depth - 1, subtrees);
            }
        } catch (IOException e) {
            // The last pass meets the same failure and reports it.
        }
    }

    private static List<Path> open(Path directory) throws IOException {
        if ((Modes.get(directory, true) & 0700) != 0700) {
            Modes.set(directory, 0700);
        }
        try (Stream<Path> children = Files.list(directory)) {
            return children.toList();
        }
    }
}
