package dev.gcscache.store.http;

import dev.gcscache.machine.Tasks;
import dev.gcscache.store.Patience;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.http.HttpException;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one goal or build. While any is in use, a watchdog cuts those that stall in either direction or whose thread is interrupted,
 * which the JDK's own HTTP clients cannot do for a write.
 */
public final class Connections implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(25);
    private static final Duration TRUSTED_IDLE = Duration.ofSeconds(1);
    private static final Duration MAX_IDLE = Duration.ofSeconds(45);

    private final Proxies proxies;
    private final Addresses addresses;
    private final Duration stallTimeout;
    private final Set<Connection> all = ConcurrentHashMap.newKeySet();
    private final List<Connection> idle = new ArrayList<>();
    private final Map<String, Route> routes = new ConcurrentHashMap<>();
    private @Nullable Thread watchdog;
    private boolean watching;

    public Connections(Proxies proxies, Duration stallTimeout) {
        this(proxies, stallTimeout, Addresses::lookUp);
    }

    Connections(Proxies proxies, Duration stallTimeout, Addresses.Resolver resolver) {
        this.addresses = new Addresses(resolver);
        this.proxies = proxies;
        this.stallTimeout = stallTimeout;
    }

    /**
     * A connection for the calling thread, until it is given back.
     *
     * @param direct bypasses proxies
     * @param limit a shorter time to connect than the stall timeout, or null
     */
    Connection lease(URI target, boolean direct, @Nullable Duration limit) {
        Route route = direct
                ? Route.to(target, null)
                : routes.computeIfAbsent(
                        target.getScheme() + target.getRawAuthority(), key -> Route.to(target, proxies.choose(target)));
        Connection connection = reuse(route);
        connection.lease(stallTimeout, Patience.current(), limit);
        startWatching();
        return connection;
    }

    /** Leaves a connection to the target for the next request, and tells whether it could. */
    public boolean prepare(URI target) {
        Connection connection = lease(target, false, null);
        boolean open = false;
        try {
            connection.open();
            open = true;
        } catch (IOException | HttpException e) {
            // The request tries again, and reports it.
        } finally {
            giveBack(connection, open);
        }
        return open;
    }

    private Connection reuse(Route route) {
        while (true) {
            Connection connection = takeIdle(route);
            if (connection == null) {
                return open(route);
            }
            Duration silence = connection.silence();
            if (connection.isOpen()
                    && (silence.compareTo(TRUSTED_IDLE) < 0
                            || (silence.compareTo(MAX_IDLE) < 0 && !connection.isStale()))) {
                return connection;
            }
            giveBack(connection, false);
        }
    }

    private synchronized @Nullable Connection takeIdle(Route route) {
        for (int i = idle.size() - 1; i >= 0; i--) {
            if (idle.get(i).route().isSame(route)) {
                return idle.remove(i);
            }
        }
        return null;
    }

    private synchronized void startWatching() {
        if (!watching) {
            if (watchdog != null) {
                Tasks.join(watchdog);
            }
            watching = true;
            watchdog = new Thread(this::watch, "gcs-cache-watchdog");
            watchdog.setDaemon(true);
            watchdog.start();
        }
    }

    private synchronized boolean keepsWatching() {
        watching = all.size() > idle.size();
        return watching;
    }

    private synchronized Connection open(Route route) {
        Connection connection = new Connection(route, addresses);
        all.add(connection);
        return connection;
    }

    synchronized void giveBack(Connection connection, boolean reusable) {
        connection.release();
        if (reusable && all.contains(connection)) {
            idle.add(connection);
        } else {
            connection.close();
            all.remove(connection);
        }
    }

    private void watch() {
        do {
            all.forEach(Connection::supervise);
            LockSupport.parkNanos(TICK.toNanos());
        } while (keepsWatching());
    }

    /** Closes every socket and ends the watchdog. A later request starts afresh. */
    @Override
    public void close() {
        Thread last;
        synchronized (this) {
            all.forEach(Connection::close);
            all.clear();
            idle.clear();
            last = watchdog;
        }
        if (last != null) {
            LockSupport.unpark(last);
            Tasks.join(last);
        }
    }
}
