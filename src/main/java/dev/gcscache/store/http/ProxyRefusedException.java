package dev.gcscache.store.http;

import java.io.IOException;

/** The proxy will not carry the request, however often it is asked. */
final class ProxyRefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    ProxyRefusedException(HttpProxy proxy, int status) {
        super("the proxy " + proxy + " answered " + status + ". Check the proxy and its password in " + proxy.source());
    }
}
