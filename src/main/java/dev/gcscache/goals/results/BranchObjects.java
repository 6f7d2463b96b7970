package dev.gcscache.goals.results;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.machine.Stopwatch;
import dev.gcscache.session.Session;
import dev.gcscache.store.Download;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.StagingArea;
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
                () -> store.fetch(object(name), limit), Optional.empty(), StoreException.Kind.HIDDEN));
    }

    /** For a large result. False if it has gone. */
    boolean download(String name, ResultHeader header, ResultFile into) {
        return Session.run(link.config, link.build, "read the result of a goal", session -> {
            ObjectInfo large = session.store().statIfVisible(object(name)).orElse(null);
            if (large == null) {
                return false;
            }
            session.progress().begin("Restoring the result of a goal", large.size());
            try (Download download = new Download(session.store(), large, session.parallelism(), session.progress());
                    OutputStream out = Files.newOutputStream(into.file())) {
                Stopwatch clock = Stopwatch.start();
                byte[] piece = new byte[1 << 18];
                for (int count = download.read(piece); count >= 0; count = download.read(piece)) {
                    HitCost.checkDownload(header, clock.elapsed());
                    out.write(piece, 0, count);
                }
                return true;
            } catch (StoreException e) {
                if (e.is(StoreException.Kind.CONFLICT)) {
                    return false;
                }
                throw e;
            }
        });
    }

    /** Without {@code replaces}, a conflict means that a build that raced with this one has stored the same. */
    void put(ObjectStore store, String name, ResultFile result, boolean replaces) throws IOException {
        boolean isSmall = result.size() <= BucketResults.SMALL;
        long generation = replaces || !isSmall
                ? store.statIfVisible(object(name)).map(ObjectInfo::generation).orElse(ObjectStore.ABSENT)
                : ObjectStore.ABSENT;
        if (isSmall) {
            write(store, name, generation, result.bytes());
        } else if (replaces || generation == ObjectStore.ABSENT) {
            StoreException.tolerating(
                    () -> Session.run(
                            link.config,
                            link.build,
                            "store the result of a goal",
                            session -> upload(name, generation, result, session)),
                    false,
                    StoreException.Kind.CONFLICT);
        }
    }

    private boolean upload(String name, long generation, ResultFile result, Session session) throws IOException {
        try (StagingArea staging = new StagingArea(
                        session.store(),
                        new Coordinates(app, branch, "goals").staging(),
                        session.parallelism(),
                        session.reporter());
                PartUpload upload = staging.upload();
                InputStream in = Files.newInputStream(result.file())) {
            for (byte[] bytes = in.readNBytes(1 << 18); bytes.length > 0; bytes = in.readNBytes(1 << 18)) {
                upload.write(ByteBuffer.wrap(bytes));
            }
            upload.finish(object(name), generation, NewObject.Attributes.usedNow(NewObject.Attributes.BINARY));
            return true;
        }
    }

    /** False if another generation stands. */
    boolean write(ObjectStore store, String name, long generation, byte[] bytes) {
        NewObject object = NewObject.of(
                object(name), generation, bytes, NewObject.Attributes.usedNow(NewObject.Attributes.BINARY));
        return link.answered(StoreException.tolerating(
                () -> {
                    store.put(object, bytes);
                    return true;
                },
                false,
                StoreException.Kind.CONFLICT));
    }

    /** Tries again, up to {@code tries} in all, for as long as other builds come between. Tells whether it has written. */
    boolean rewrite(ObjectStore store, String name, int tries, Change change) throws IOException {
        long seen = ObjectStore.ANY;
        for (int left = tries; left > 0; left--) {
            Optional<ObjectStore.Whole> old = read(store, name, BranchIndex.MAX_BYTES);
            long generation = old.map(ObjectStore.Whole::generation).orElse(ObjectStore.ABSENT);
            byte[] content = old.map(whole -> whole.content().array()).orElse(new byte[0]);
            byte[] changed = change.of(content);
            if (generation == seen || Arrays.equals(content, changed)) {
                break;
            } else if (write(store, name, generation, changed)) {
                return true;
            }
            seen = generation;
        }
        return false;
    }

    void delete(ObjectStore store, String name) {
        link.answered(store.statIfVisible(object(name))).ifPresent(store::deleteUnlessReplaced);
    }

    void touch(ObjectStore store, String name) {
        store.impatient().touch(object(name), ObjectStore.ONLY, Instant.now());
    }
}
