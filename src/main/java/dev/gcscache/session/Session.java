package dev.gcscache.session;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Supervisor;
import dev.gcscache.store.FolderStore;
import dev.gcscache.store.Location;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.RetryingStore;
import dev.gcscache.store.StagingArea;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.gcs.GcsStore;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import org.jspecify.annotations.Nullable;

/**
 * One piece of work with the store, under the deadline. Nothing of Google's is loaded before it is asked for, and no thread
 * outlives the work. Connections do only where the build keeps them.
 */
public final class Session {

    private final StoreConfig config;
    private final Build build;
    private final Progress progress;
    private final BucketConnection bucket;
    private @Nullable ObjectStore store;

    /** What is done in a session. */
    @FunctionalInterface
    public interface Action<T> {
        T run(Session session) throws IOException;
    }

    private Session(StoreConfig config, Build build, Progress progress) {
        this.config = config;
        this.build = build;
        this.progress = progress;
        this.bucket = new BucketConnection(config, build, progress);
    }

    /** Runs the work, and turns each of its failures into a message. {@code action} completes "Cannot ...". */
    public static <T> T run(StoreConfig config, Build build, String action, Action<T> work) {
        try (Supervisor supervisor = Supervisor.start(config.timeout(), build.reporter())) {
            Session session = new Session(config, build, supervisor.progress());
            try {
                return work.run(session);
            } catch (IOException | UncheckedIOException | CancelledException | CacheException e) {
                throw session.explain(action, e, supervisor);
            } finally {
                session.bucket.close(supervisor.timedOut());
            }
        }
    }

    private RuntimeException explain(String action, Exception failure, Supervisor supervisor) {
        if (supervisor.exiting()) {
            return new CancelledException();
        } else if (supervisor.timedOut() && !(failure instanceof ConfigException)) {
            return new StoreException(
                    StoreException.Kind.UNAVAILABLE,
                    "Cannot " + action + ": it did not finish within timeout, " + Format.time(config.timeout())
                            + ". Check the network, or raise timeout."
                            + bucket.retrier()
                                    .lastFailure()
                                    .map(last -> " The last failure: " + last)
                                    .orElse(""));
        } else if (failure instanceof ClosedByInterruptException) {
            Thread.interrupted();
            return new CancelledException();
        } else if (failure instanceof UncheckedIOException unchecked) {
            return CacheException.local(action, requireNonNull(unchecked.getCause()));
        }
        return failure instanceof IOException io ? CacheException.local(action, io) : (RuntimeException) failure;
    }

    public Progress progress() {
        return progress;
    }

    public BucketConnection bucket() {
        return bucket;
    }

    public Parallelism parallelism() {
        return config.parallelism();
    }

    /** A new one, which reports to this session. */
    public Staging staging() {
        return new Staging(parallelism().threads(), reporter(), progress);
    }

    public Reporter reporter() {
        return build.reporter();
    }

    public ObjectStore store() {
        if (store == null) {
            store = config.location() instanceof Location.Folder folder
                    ? new FolderStore(folder)
                    : new RetryingStore(new GcsStore(bucket.client()), bucket.retrier());
        }
        return store;
    }

    /** Writes an object of any size in place of the generation {@code replaces}. Its parts are staged in the entry {@code at}. */
    public void upload(Coordinates at, String name, long replaces, IoConsumer<PartUpload> content) throws IOException {
        try (StagingArea staging = new StagingArea(store(), at.staging(), parallelism(), reporter());
                PartUpload upload = staging.upload()) {
            content.accept(upload);
            upload.finish(name, replaces, NewObject.Attributes.usedNow(NewObject.Attributes.BINARY));
        }
    }

    /** Whatever was read ahead of this goal. */
    public ReadAhead.View readAhead() {
        return new ReadAhead.View(
                build.resources().readAhead(),
                config,
                progress,
                build.state().outage(config).waitingLine());
    }
}
