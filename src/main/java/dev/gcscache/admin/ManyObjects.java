package dev.gcscache.admin;

import dev.gcscache.machine.Tasks;
import dev.gcscache.session.Session;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.gcs.GcsObject;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Does one thing to the objects of a scope, in parallel, and keeps count of how that went. */
final class ManyObjects {
    private final ObjectScope scope;
    private final Session session;
    private final AtomicLong done = new AtomicLong();
    private final Queue<String> failures = new ConcurrentLinkedQueue<>();

    ManyObjects(ObjectScope scope, Session session) {
        this.scope = scope;
        this.session = session;
    }

    /** Calls {@code summary} with the number of objects done, also before it throws a failure. */
    void run(Consumer<GcsObject> action, LongConsumer summary) throws IOException {
        try (Tasks tasks = new Tasks("policy", session.parallelism().requests())) {
            scope.forEach(session, object -> tasks.run(() -> attempt(object, action)));
            tasks.finish();
        } catch (StoreException e) {
            summary.accept(done.get());
            throw new CacheException(
                    e.getMessage() + " The goal stopped there; set continueOnError to try the other objects.", e);
        }
        summary.accept(done.get());
        if (done.get() == 0 && failures.isEmpty()) {
            throw new CacheException(
                    "No listed object was found to have a policy. Check endpoint, and run the goal again.");
        } else if (!failures.isEmpty()) {
            failures.stream().sorted().forEach(session.reporter()::warn);
            throw new CacheException("The goal failed for " + Format.count(failures.size(), "object")
                    + ", as listed above. Mend the causes, and run it again.");
        }
    }

    private void attempt(GcsObject object, Consumer<GcsObject> action) {
        try {
            action.accept(object);
            session.progress().begin("Done with " + Format.count(done.incrementAndGet(), "object"), 0);
        } catch (GcsObject.GoneException e) {
            session.reporter().info("Passing over " + object.url() + ", which was replaced or deleted meanwhile.");
        } catch (StoreException e) {
            if (!scope.continueOnError()) {
                throw e;
            }
            failures.add(String.valueOf(e.getMessage()));
        }
    }
}
