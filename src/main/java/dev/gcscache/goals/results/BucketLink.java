package dev.gcscache.goals.results;

import dev.gcscache.machine.Tasks;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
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

/** One sign-in and one pool of threads for all small requests of a build's goals. The build waits for them only so long. */
public final class BucketLink implements AutoCloseable {
    private static final int THREADS = 8;
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    final StoreConfig config;
    final Build build;
    private final Tasks tasks = new Tasks("goals", THREADS);
    private final Future<ObjectStore> store;
    private final AtomicLong answers = new AtomicLong();
    private volatile @Nullable Retrier retrier;

    /** What is done with the store. */
    interface Request<T> {
        T run(ObjectStore store) throws IOException;
    }

    /** Starts to sign in. */
    public BucketLink(StoreConfig config, Build build) {
        this.config = config;
        this.build = build;
        this.store = tasks.submit(() -> Session.run(config, build, "reach the bucket", session -> {
            retrier = session.bucket().retrier();
            return session.store();
        }));
    }

    <T> Future<T> start(Request<T> request) {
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
    <T> T now(Request<T> request) {
        try {
            return request.run(Tasks.await(store));
        } catch (IOException e) {
            throw CacheException.local("use the bucket", e);
        }
    }

    /** Notes that the store is alive. */
    <T> T answered(T answer) {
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
