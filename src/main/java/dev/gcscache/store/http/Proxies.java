package dev.gcscache.store.http;

import dev.gcscache.machine.Environment;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses a request's proxy: from settings.xml, else from the JVM's properties, else from the environment. */
public record Proxies(List<HttpProxy> settings, Environment environment) {

    /**
     * The proxy for an address, or null. A request to loopback never leaves the machine: it may hold credentials in
     * plain text, and another machine's loopback is not the one that was meant.
     */
    @Nullable
    HttpProxy choose(URI target) {
        HttpProxy proxy = configured(target);
        return proxy != null && Urls.isLoopback(target) && !Urls.isLoopback(proxy.host()) ? null : proxy;
    }

    private @Nullable HttpProxy configured(URI target) {
        // As in Maven, an http proxy also serves https.
        List<HttpProxy> candidates = Stream.of(target.getScheme(), "http")
                .flatMap(protocol ->
                        settings.stream().filter(proxy -> proxy.protocol().equalsIgnoreCase(protocol)))
                .toList();
        if (!candidates.isEmpty()) {
            return candidates.stream()
                    .filter(proxy -> !proxy.bypasses(target.getHost()))
                    .findFirst()
                    .orElse(null);
        }
        ProxySelector selector = ProxySelector.getDefault();
        if (selector != null) {
            for (Proxy proxy : selector.select(target)) {
                if (proxy.type() == Proxy.Type.HTTP && proxy.address() instanceof InetSocketAddress address) {
                    return new HttpProxy(
                            "http",
                            address.getHostString(),
                            address.getPort(),
                            null,
                            null,
                            null,
                            "the JVM's properties");
                }
            }
        }
        return new ProxyVariables(environment).choose(target);
    }
}
