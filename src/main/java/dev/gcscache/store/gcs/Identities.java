package dev.gcscache.store.gcs;

import dev.gcscache.machine.Environment;
import dev.gcscache.store.http.Connections;
import dev.gcscache.text.CancelledException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** The identities that a build has found, so that each signs in once. Thread-safe. */
public final class Identities {
    private final Map<String, Optional<Identity>> known = new HashMap<>();
    private final Lock lock = new ReentrantLock();

    /** By the key's content, since a step of the build may write another key to the same file. */
    Identity of(JsonKey key, Connections connections) {
        return remembered(key.source() + key.json(), () -> Optional.of(Identity.of(key, connections)))
                .orElseThrow();
    }

    /** That there is none is remembered too, since finding out may take seconds. */
    Optional<Identity> ofMachine(Environment environment, Connections connections) {
        return remembered("", () -> MetadataServer.identity(environment, connections));
    }

    private Optional<Identity> remembered(String name, Supplier<Optional<Identity>> finder) {
        CancelledException.lock(lock);
        try {
            return known.computeIfAbsent(name, key -> finder.get());
        } finally {
            lock.unlock();
        }
    }
}
