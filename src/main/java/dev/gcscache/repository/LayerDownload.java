package dev.gcscache.repository;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.Selection;
import dev.gcscache.machine.Tasks;
import dev.gcscache.session.Session;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** Adds the files of an entry that the local repository lacks. It asks only for the ranges of the layers that hold them. */
record LayerDownload(LocalRepository repository, Selection selection, Session session, Queue<StoredFile> restored) {
    private static final int RANGE = 4 << 20;

    /** So many bytes take no longer than another request. */
    private static final int GAP = 256 << 10;

    /** A part of a layer, and the files that lie in it wholly or partly. */
    private static final class Range {
        final String layer;
        final long start;
        final List<IncomingFile> files = new ArrayList<>();
        long end;

        Range(String layer, long start) {
            this.layer = layer;
            this.start = start;
        }
    }

    /** Returns the files that could not be had: their layer is gone, or their bytes are wrong or do not open. */
    Set<StoredFile> addMissing(Manifest manifest) throws IOException {
        List<IncomingFile> missing = missing(manifest);
        Set<StoredFile> lost = ConcurrentHashMap.newKeySet();
        Set<IncomingFile> unfinished = ConcurrentHashMap.newKeySet();
        Queue<byte[]> spare = new ConcurrentLinkedQueue<>();
        session.progress()
                .begin(
                        "Restoring the Maven repository",
                        missing.stream().mapToLong(file -> file.stored().size()).sum());
        try (Tasks tasks = new Tasks("download", session.parallelism().transfers(RANGE))) {
            for (Range range : ranges(missing)) {
                tasks.run(() -> {
                    int length = (int) (range.end - range.start);
                    byte[] used = spare.poll();
                    byte[] bytes =
                            used != null && used.length >= length ? used : new byte[length > GAP ? RANGE : length];
                    if (read(manifest.at(), range, ByteBuffer.wrap(bytes, 0, length))) {
                        unfinished.addAll(range.files);
                        deliver(range, bytes, unfinished, lost);
                    } else {
                        range.files.forEach(file -> lost.add(file.stored()));
                    }
                    spare.add(bytes);
                });
            }
            tasks.finish();
        } finally {
            for (IncomingFile file : unfinished) {
                file.discard();
            }
        }
        return lost;
    }

    private List<IncomingFile> missing(Manifest manifest) {
        List<IncomingFile> missing = new ArrayList<>();
        Set<Path> claimed = new HashSet<>();
        for (StoredFile stored : manifest.files().values()) {
            RemoteFile file = stored.file();
            Stream<RemoteFile> aliases = repository.aliasesOf(file.origin()).stream()
                    .filter(id -> !file.isOfPlugin())
                    .map(file::from)
                    .filter(alias -> !file.isMetadata() || !manifest.files().containsKey(alias.path()));
            List<Path> names = !selection.selects(file.path())
                    ? List.of()
                    : Stream.concat(Stream.of(file), aliases)
                            .map(repository::locate)
                            .distinct()
                            .filter(name -> !Files.exists(name) && claimed.add(name))
                            .toList();
            if (!names.isEmpty()) {
                missing.add(new IncomingFile(stored, names));
            }
        }
        missing.sort(Comparator.comparing((IncomingFile file) -> file.stored().layer())
                .thenComparingLong(file -> file.stored().offset()));
        return missing;
    }

    private static List<Range> ranges(List<IncomingFile> files) {
        List<Range> ranges = new ArrayList<>();
        Range last = null;
        for (IncomingFile file : files) {
            StoredFile stored = file.stored();
            long from = stored.offset();
            do {
                if (last == null
                        || !last.layer.equals(stored.layer())
                        || from < last.end
                        || from > last.end + GAP
                        || from >= last.start + RANGE) {
                    last = new Range(stored.layer(), from);
                    ranges.add(last);
                }
                last.end = Math.min(stored.end(), last.start + RANGE);
                last.files.add(file);
                from = last.end;
            } while (from < stored.end());
        }
        return ranges;
    }

    private boolean read(Coordinates at, Range range, ByteBuffer into) {
        return !into.hasRemaining()
                || StoreException.tolerating(
                        () -> {
                            session.store().read(at.layer(range.layer), ObjectStore.ONLY, range.start, into);
                            return true;
                        },
                        false,
                        StoreException.Kind.CONFLICT,
                        StoreException.Kind.HIDDEN);
    }

    private void deliver(Range range, byte[] bytes, Set<IncomingFile> unfinished, Set<StoredFile> lost)
            throws IOException {
        for (IncomingFile file : range.files) {
            StoredFile stored = file.stored();
            long from = Math.max(stored.offset(), range.start);
            int length = (int) (Math.min(stored.end(), range.end) - from);
            session.progress().advance(length);
            if (file.write(from - stored.offset(), ByteBuffer.wrap(bytes, (int) (from - range.start), length))) {
                if (file.finish(repository)) {
                    restored.add(stored);
                } else {
                    lost.add(stored);
                }
                unfinished.remove(file);
            }
        }
    }
}
