package dev.gcscache.session;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Version;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Metadata and small archives that are read before the modules that will ask for them. Any failure only leaves them unread. */
public final class ReadAhead {
    private static final int THREADS = 6;
    private static final int MAX_VERSION_BYTES = 256 << 10;
    private static final Duration FRESH = Duration.ofSeconds(2);

    private final ConcurrentMap<String, Future<Seen>> entries = new ConcurrentHashMap<>();
    private final ConcurrentMap<String, Future<byte[]>> archives = new ConcurrentHashMap<>();
    private final Set<String> stores = ConcurrentHashMap.newKeySet();
    private final AtomicLong room = new AtomicLong(16 << 20);
    private final Tasks tasks = new Tasks("ahead", THREADS);

    /** An entry, or that there was none, at a moment of {@link System#nanoTime}. */
    public record Seen(Optional<StoredEntry> entry, long time) {
        public boolean isFresh() {
            return System.nanoTime() - time < FRESH.toNanos();
        }
    }

    /** What has been read of one store. Each method waits for a read that is under way. */
    public record View(ReadAhead all, StoreConfig config, Progress progress, String waitingLine) {
        public Optional<Seen> entry(Coordinates at) throws IOException {
            return await(all.entries.get(config.address(at.metadata())));
        }

        /** Its bytes have not been checked. */
        public Optional<byte[]> archive(String name) throws IOException {
            return await(all.archives.get(config.address(name)));
        }

        /** The build is about to write the entry. */
        public void forget(Coordinates at) {
            all.entries.put(config.address(at.metadata()), forgotten());
        }

        private <T> Optional<T> await(@Nullable Future<T> read) throws IOException {
            if (read == null) {
                return Optional.empty();
            }
            Runnable endNotice = progress.showWhile(() -> !read.isDone(), waitingLine);
            try {
                return Optional.of(Tasks.await(read));
            } catch (CancelledException e) {
                throw e;
            } catch (RuntimeException unread) {
                return Optional.empty();
            } finally {
                endNotice.run();
            }
        }
    }

    /** Signs in to the store, and reads these entries in their order. */
    public void start(StoreConfig config, List<Coordinates> wanted, Build build) {
        if (!stores.add(config.address(""))
                && wanted.stream().allMatch(at -> entries.containsKey(config.address(at.metadata())))) {
            return;
        }
        BucketLink link = new BucketLink(config.withOptional(true), build, tasks);
        for (Coordinates at : wanted) {
            // They go before the entries of later modules.
            List<Runnable> itsArchives = new ArrayList<>();
            FutureTask<Seen> entry = new FutureTask<>(() -> link.now(store -> read(config, at, store, itsArchives)));
            if (entries.putIfAbsent(config.address(at.metadata()), entry) == null) {
                tasks.attempt(() -> {
                    entry.run();
                    itsArchives.forEach(Runnable::run);
                });
            }
        }
    }

    /** The checksum is not known yet, so the archives are a guess: those of the version that was used last. */
    private Seen read(StoreConfig config, Coordinates at, ObjectStore store, List<Runnable> next) {
        Optional<StoredEntry> entry = StoredEntry.read(store, at);
        entry.stream()
                .flatMap(found -> found.versions().stream())
                .max(Comparator.comparing(Version::lastUsed))
                .filter(this::takesRoom)
                .ifPresent(likely -> likely.contents().forEach(content -> {
                    String name = likely.object(at, content);
                    byte[] bytes = new byte[(int) content.size()];
                    FutureTask<byte[]> archive = new FutureTask<>(
                            () -> store.read(name, ObjectStore.ONLY, 0, ByteBuffer.wrap(bytes)), bytes);
                    archives.put(config.address(name), archive);
                    next.add(archive);
                }));
        return new Seen(entry, System.nanoTime());
    }

    private boolean takesRoom(Version version) {
        long size = version.contents().stream()
                .mapToLong(content -> Math.min(content.size(), MAX_VERSION_BYTES + 1))
                .sum();
        return !version.isInPlace() && size <= MAX_VERSION_BYTES && room.addAndGet(-size) >= 0;
    }

    /** A goal may be about to delete anything. */
    public void forgetAll() {
        entries.replaceAll((name, entry) -> forgotten());
    }

    private static Future<Seen> forgotten() {
        return CompletableFuture.failedFuture(new CancellationException());
    }

    void close() {
        tasks.close();
        entries.values().forEach(entry -> entry.cancel(false));
    }
}
