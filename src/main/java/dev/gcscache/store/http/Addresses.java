package dev.gcscache.store.http;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The addresses of hosts, in the order in which to try them. Thread-safe. */
final class Addresses {
    private final Resolver resolver;
    private final Set<InetSocketAddress> failed = ConcurrentHashMap.newKeySet();

    /** Looks a name up. */
    @FunctionalInterface
    interface Resolver {
        List<InetSocketAddress> resolve(String host, int port) throws UnknownHostException;
    }

    Addresses(Resolver resolver) {
        this.resolver = resolver;
    }

    static List<InetSocketAddress> lookUp(String host, int port) throws UnknownHostException {
        return Arrays.stream(InetAddress.getAllByName(host))
                .map(address -> new InetSocketAddress(address, port))
                .toList();
    }

    /** Those that have failed come last, so that not every connection waits for them. */
    List<InetSocketAddress> of(String host, int port) throws UnknownHostException {
        return resolver.resolve(host, port).stream()
                .sorted(Comparator.comparing(Set.copyOf(failed)::contains))
                .toList();
    }

    void failed(InetSocketAddress address) {
        failed.add(address);
    }
}
