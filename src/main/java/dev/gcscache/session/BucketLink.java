package dev.gcscache.session;

import dev.gcscache.machine.Tasks;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One sign-in for small requests that go on beside the build, which waits for them only so long. */
public final class BucketLink implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final StoreConfig config;
    private final Build build;
    private final Tasks tasks;
    private final Future<ObjectStore> store;
    private final AtomicLong answers = new AtomicLong();
    private volatile @Nullable Retrier retrier;

    /** What is done with the store. */
    public interface Request<T> {
        T run(ObjectStore store) throws IOException;
    }

    /** Starts to sign in. Closing the link closes the {@code tasks}. */
    public BucketLink(StoreConfig config, Build build, Tasks tasks) {
        this.tasks = tasks;
        this.config = config;
        this.build = build;
        this.store = tasks.submit(() -> inSession("reach the bucket", session -> {
            retrier = session.bucket().retrier();
            return session.store();
        }));
    }

    public Build build() {
        return build;
    }

    /** For a large transfer, which has a deadline and a progress line of its own. */
    public <T> T inSession(String action, Session.Action<T> work) {
        return Session.run(config, build, action, work);
    }

    public <T> Future<T> start(Request<T> request) {
        return tasks.submit(() -> request.run(Tasks.await(store)));
    }

    /** Starts work that may use the link itself only through {@link #now}. */
    public Future<?> start(Runnable work) {
        return tasks.submit(() -> {
            work.run();
            return true;
        });
    }

    /** In the calling thread. */
    public <T> T now(Request<T> request) {
        try {
            return request.run(Tasks.await(store));
        } catch (IOException e) {
            throw CacheException.local("use the bucket", e);
        }
    }

    /** Notes that the store is alive. */
    public <T> T answered(T answer) {
        answers.incrementAndGet();
        return answer;
    }

    /** Where the cache is optional, a long wait in which the store answers nothing at all counts as trouble. */
    public <T> T await(Future<T> request) {
        while (config.isOptional() && !request.isDone()) {
            long before = answers.get();
            Tasks.awaitAtMost(request, PATIENCE);
            if (!request.isDone() && answers.get() == before) {
                throw new StoreException(
                        StoreException.Kind.UNAVAILABLE,
                        Optional.ofNullable(retrier)
                                .flatMap(Retrier::lastFailure)
                                .map(failure -> failure + " Gave up after " + Format.time(PATIENCE) + ".")
                                .orElse(config.location().url("") + " did not answer within " + Format.time(PATIENCE)
                                        + "."));
            }
        }
        try {
            return Tasks.await(request);
        } catch (IOException e) {
            throw CacheException.local("use the bucket", e);
        }
    }

    @Override
    public void close() {
        tasks.close();
    }
}
