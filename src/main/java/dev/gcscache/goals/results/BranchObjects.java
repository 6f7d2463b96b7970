package dev.gcscache.goals.results;

import dev.gcscache.entry.ConditionalWrite;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.session.BucketLink;
import dev.gcscache.store.Download;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/** Reads and writes the objects below one branch's prefix for goals. They are fetched by name, so no listing is needed. */
record BranchObjects(BucketLink link, String app, String branch) {
    /** Stands for an object that does not exist. */
    static final ObjectStore.Whole NONE = new ObjectStore.Whole(ByteBuffer.allocate(0), ObjectStore.ABSENT, null);

    /** Makes the new content of an object from the old, which is empty if there is none. */
    interface Change {
        byte[] of(byte[] old) throws IOException;
    }

    private String object(String name) {
        return Coordinates.goalResults(app, branch) + name;
    }

    /** To an identity that may not list, a missing object looks like a refusal. */
    Optional<ObjectStore.Whole> read(ObjectStore store, String name, int limit) {
        return link.answered(StoreException.tolerating(
                () -> Coordinates.isDigest(name)
                        ? store.fetchStart(object(name), limit)
                        : store.fetch(object(name), limit),
                Optional.empty(),
                StoreException.Kind.HIDDEN));
    }

    /** The index or a note on runs. */
    ObjectStore.Whole standing(ObjectStore store, String name) {
        return read(store, name, BranchIndex.MAX_BYTES).orElse(NONE);
    }

    /** For a large result. False if it has gone or been replaced since its {@code start} was read. */
    boolean download(String name, ObjectStore.Whole start, ResultHeader header, ResultFile into) {
        return link.inSession("read the result of a goal", session -> {
            ObjectInfo large = session.store().statIfVisible(object(name)).orElse(null);
            if (large == null || large.generation() != start.generation()) {
                return false;
            }
            session.progress().begin("Restoring the result of a goal", large.size());
            try (Download download = new Download(
                            session.store(),
                            large,
                            start.content().array(),
                            session.parallelism(),
                            session.progress());
                    OutputStream out = Files.newOutputStream(into.file())) {
                out.write(start.content().array());
                Stopwatch clock = Stopwatch.start();
                byte[] piece = new byte[1 << 18];
                for (int count = download.read(piece); count >= 0; count = download.read(piece)) {
                    HitCost.checkDownload(header, clock.elapsed());
                    out.write(piece, 0, count);
                }
                return true;
            } catch (StoreException e) {
                ignoreConflict(e);
                return false;
            }
        });
    }

    /** Without {@code replaces}, a conflict means that a build that raced with this one has stored the same. */
    void put(ObjectStore store, String name, ResultFile result, boolean replaces) throws IOException {
        boolean isSmall = result.size() <= BucketResults.SMALL;
        long generation = replaces || !isSmall
                ? store.statIfVisible(object(name)).map(ObjectInfo::generation).orElse(ObjectStore.ABSENT)
                : ObjectStore.ABSENT;
        try {
            if (isSmall) {
                write(store, name, generation, result.bytes());
            } else if (replaces || generation == ObjectStore.ABSENT) {
                link.inSession("store the result of a goal", session -> {
                    session.upload(
                            new Coordinates(app, branch, "goals"), object(name), generation, to -> send(result, to));
                    return true;
                });
            }
        } catch (StoreException e) {
            ignoreConflict(e);
        }
    }

    private static void send(ResultFile result, PartUpload upload) throws IOException {
        try (InputStream in = Files.newInputStream(result.file())) {
            for (byte[] bytes = in.readNBytes(1 << 18); bytes.length > 0; bytes = in.readNBytes(1 << 18)) {
                upload.write(ByteBuffer.wrap(bytes));
            }
        }
    }

    private void write(ObjectStore store, String name, long generation, byte[] bytes) {
        NewObject.Attributes attributes = NewObject.Attributes.usedNow(NewObject.Attributes.BINARY);
        link.answered(store.put(NewObject.of(object(name), generation, bytes, attributes), bytes));
    }

    /** Tries for as long as other builds come between, and tells whether it has written. */
    boolean rewrite(ObjectStore store, String name, Change change) throws IOException {
        return rewrite(store, name, standing(store, name), true, change);
    }

    /** Unless it {@code insists}, it tries twice, and waits for the store only to make the first generation. */
    boolean rewrite(ObjectStore store, String name, ObjectStore.Whole seen, boolean insists, Change change)
            throws IOException {
        ObjectStore later = insists ? store : store.impatient();
        try {
            return new ConditionalWrite<>(() -> standing(later, name), ObjectStore.Whole::generation)
                    .apply(seen, insists ? ConditionalWrite.UNTIL_WRITTEN : 2, old -> {
                        byte[] next = change.of(old.content().array());
                        ObjectStore to = old.generation() == ObjectStore.ABSENT ? store : later;
                        return Arrays.equals(old.content().array(), next)
                                ? null
                                : () -> write(to, name, old.generation(), next);
                    });
        } catch (StoreException e) {
            ignoreConflict(e);
            return false;
        }
    }

    /** A conflict shows that the store is alive. */
    private void ignoreConflict(StoreException failure) {
        if (!failure.is(StoreException.Kind.CONFLICT)) {
            throw failure;
        }
        link.answered(failure);
    }

    void delete(ObjectStore store, String name) {
        link.answered(store.statIfVisible(object(name))).ifPresent(store::deleteUnlessReplaced);
    }

    void touch(ObjectStore store, String name) {
        store.impatient().touch(object(name), ObjectStore.ONLY, Instant.now());
    }
}
