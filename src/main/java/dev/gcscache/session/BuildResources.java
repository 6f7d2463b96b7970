package dev.gcscache.session;

import dev.gcscache.store.gcs.Identities;
import dev.gcscache.store.http.Connections;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The connections, sign-ins and threads that the goals of one build share. Closing ends them all. */
public final class BuildResources implements AutoCloseable {
    private final Map<Duration, Connections> connections = new HashMap<>();
    private final Map<Duration, Identities> identities = new HashMap<>();
    private final ReadAhead readAhead = new ReadAhead();
    private final Background background = new Background();
    private final boolean lasting;

    private BuildResources(boolean lasting) {
        this.lasting = lasting;
    }

    /** The caller closes them when the build ends. */
    public static BuildResources lasting() {
        return new BuildResources(true);
    }

    /** Where nothing will tell of the build's end. Then nothing outlives the work that made it. */
    public static BuildResources none() {
        return new BuildResources(false);
    }

    public boolean isLasting() {
        return lasting;
    }

    public ReadAhead readAhead() {
        return readAhead;
    }

    public Background background() {
        return background;
    }

    synchronized Connections connections(Duration stallTimeout, Supplier<Connections> opener) {
        return lasting ? connections.computeIfAbsent(stallTimeout, key -> opener.get()) : opener.get();
    }

    void giveBack(Connections used) {
        if (!lasting) {
            used.close();
        }
    }

    /** An identity renews its token over the connections on which it was found. */
    synchronized Identities identities(Duration stallTimeout) {
        return lasting ? identities.computeIfAbsent(stallTimeout, key -> new Identities()) : new Identities();
    }

    /** Waits for the work in the background, and then throws its first failure. */
    @Override
    public void close() {
        readAhead.close();
        try {
            background.close();
        } finally {
            synchronized (this) {
                connections.values().forEach(Connections::close);
            }
        }
    }
}
