package dev.gcscache.session;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Tasks;
import dev.gcscache.store.Location;
import dev.gcscache.store.Outage;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.gcs.GcsClient;
import dev.gcscache.store.gcs.Identity;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.Proxies;
import dev.gcscache.store.http.Urls;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A session's way to its bucket: connections, the sign-in, the client and its retries. Each is made when first asked for. */
public final class BucketConnection {
    /** By a store's address, the {@link System#nanoTime} at which it last used up its retries. */
    public static final BuildState.Topic<String, Long> DOWN_SINCE = new BuildState.Topic<>("down");

    /** For this long after a store has used up its retries, other goals of the build do not even try it. */
    private static final Duration REST = Duration.ofMinutes(1);

    /** How long the first request waits for a connection that is being opened, before it opens its own. */
    private static final Duration HANDSHAKE = Duration.ofSeconds(1);

    private final StoreConfig config;
    private final Build build;
    private final Tasks starter = new Tasks("start", 3);
    private final Outage outage;
    private final Retrier retrier;
    private @Nullable Connections connections;
    private @Nullable Future<Identity> identity;
    private @Nullable Future<GcsClient> client;
    private @Nullable Future<?> handshake;

    BucketConnection(StoreConfig config, Build build, Progress progress) {
        this.config = config;
        this.build = build;
        this.outage = build.state().outage(config);
        this.retrier = new Retrier(config.retries(), build.reporter(), outage, progress, downSince() != null);
    }

    public Retrier retrier() {
        return retrier;
    }

    public Connections connections() {
        if (connections == null) {
            connections = build.resources()
                    .connections(
                            config.stallTimeout(),
                            () -> new Connections(
                                    new Proxies(build.proxies().get(), build.environment()), config.stallTimeout()));
        }
        return connections;
    }

    /** Starts to load the client and to sign in, both on other threads. */
    public void warmUp() {
        if (client != null || !(config.location() instanceof Location.Bucket bucket)) {
            return;
        } else if (build.offline()) {
            throw new ConfigException("Maven is offline, so " + bucket.url("") + " cannot be reached. Run without -o.");
        }
        outage.check(Outage.Use.READ);
        Long since = downSince();
        if (since != null && System.nanoTime() - since < REST.toNanos()) {
            throw new StoreException(
                    StoreException.Kind.UNAVAILABLE,
                    "Not trying " + bucket.url("")
                            + ": it did not answer a moment ago in this build. Check the network and the endpoint.");
        }
        Connections open = connections();
        if (Urls.isHttps(config.gcs().endpoint())) {
            // The JVM's first handshake takes as long as signing in.
            handshake = starter.submit(() -> open.prepare(config.gcs().endpoint()));
        }
        identity = starter.submit(() -> signIn(open));
        client = starter.submit(() -> new GcsClient(bucket, config.gcs(), open, this::identity));
    }

    private Identity signIn(Connections open) {
        Retrier signingIn = retrier.forSignIn();
        Identity found = config.credentials(build).find(config.gcs().endpoint(), open, signingIn);
        build.reporter()
                .debug("Calling " + config.gcs().endpoint() + " as " + found.name() + ": " + found.source() + ".");
        if (!found.isAnonymous()) {
            signingIn.call(() -> requireNonNull(found.token()));
        }
        return found;
    }

    /** For a bucket only. */
    public Identity identity() {
        warmUp();
        return await(identity);
    }

    /** For a bucket only. */
    public GcsClient client() {
        identity();
        if (handshake != null) {
            Tasks.awaitAtMost(handshake, HANDSHAKE);
            handshake = null;
        }
        return await(client);
    }

    private static <T> T await(@Nullable Future<T> future) {
        try {
            return Tasks.await(requireNonNull(future));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private @Nullable Long downSince() {
        return build.state().of(DOWN_SINCE).get(config.address(""));
    }

    void close(boolean timedOut) {
        starter.close();
        if (connections != null) {
            build.resources().giveBack(connections);
        }
        if (client != null && (timedOut || retrier.isDown())) {
            build.state().of(DOWN_SINCE).put(config.address(""), System.nanoTime());
        } else if (client != null) {
            build.state().of(DOWN_SINCE).remove(config.address(""));
        }
    }
}
