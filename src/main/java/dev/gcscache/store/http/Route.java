package dev.gcscache.store.http;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Where a connection goes, and through what. Connections on one route are interchangeable. */
record Route(boolean tls, String host, int port, @Nullable HttpProxy proxy) {

    static Route to(URI target, @Nullable HttpProxy proxy) {
        boolean tls = Urls.isHttps(target);
        int defaultPort = tls ? 443 : 80;
        return new Route(tls, target.getHost(), target.getPort() < 0 ? defaultPort : target.getPort(), proxy);
    }

    /** Spelled out, since a record's own {@code equals} costs tens of milliseconds on first use. */
    boolean isSame(Route other) {
        return tls == other.tls
                && host.equals(other.host)
                && port == other.port
                && (proxy == null) == (other.proxy == null);
    }

    String authority() {
        return host + ":" + port;
    }

    /** The proxy that sees whole requests, as opposed to a tunnel. */
    @Nullable
    HttpProxy forwarder() {
        return tls ? null : proxy;
    }
}
