package dev.gcscache.store.http;

import com.google.api.client.http.HttpTransport;
import com.google.api.client.http.LowLevelHttpRequest;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.util.Map;
import java.util.function.Function;

/** Lets Google's clients send their requests over our connections. */
public final class Transport extends HttpTransport {
    private final Connections connections;
    private final Function<String, Map<String, String>> extraHeaders;

    private final LastExchange last = new LastExchange();

    public Transport(Connections connections) {
        this(connections, url -> Map.of());
    }

    /** {@code extraHeaders} sees each URL, also after a redirect, and decides which credentials go there. */
    public Transport(Connections connections, Function<String, Map<String, String>> extraHeaders) {
        this.connections = connections;
        this.extraHeaders = extraHeaders;
    }

    /** Meaningful where one thread at a time uses the transport. */
    public LastExchange last() {
        return last;
    }

    @Override
    public boolean supportsMethod(String method) {
        return true;
    }

    @Override
    protected LowLevelHttpRequest buildRequest(String method, String url) throws IOException {
        URI target = Urls.parse(url);
        if (target == null) {
            throw new MalformedURLException("the address, or one that it redirects to, is not an http or https URL");
        }
        Request request = new Request(connections, last, method, target);
        extraHeaders.apply(url).forEach(request::addHeader);
        return request;
    }
}
