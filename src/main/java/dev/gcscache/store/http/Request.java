package dev.gcscache.store.http;

import com.google.api.client.http.LowLevelHttpRequest;
import com.google.api.client.http.LowLevelHttpResponse;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.http.Header;
import org.apache.http.HttpRequest;
import org.apache.http.entity.EntityTemplate;
import org.apache.http.message.BasicHeader;
import org.apache.http.message.BasicHttpEntityEnclosingRequest;
import org.apache.http.message.BasicHttpRequest;
import org.jspecify.annotations.Nullable;

/** One request, sent once. */
final class Request extends LowLevelHttpRequest {
    /** Google's library asks for less than this only when it probes for a metadata server. */
    private static final int PROBE_MILLIS = 1000;

    private final Connections connections;
    private final LastExchange last;
    private final String method;
    private final URI target;
    private final List<Header> headers = new ArrayList<>();
    private boolean toMetadataServer;
    private @Nullable Duration limit;

    Request(Connections connections, LastExchange last, String method, URI target) {
        this.last = last;
        this.connections = connections;
        this.method = method;
        this.target = target;
    }

    @Override
    public void addHeader(String name, String value) {
        toMetadataServer |= name.equalsIgnoreCase("Metadata-Flavor");
        headers.add(new BasicHeader(name, value));
    }

    @Override
    public void setTimeout(int connectTimeout, int readTimeout) {
        limit = connectTimeout > 0 && connectTimeout < PROBE_MILLIS ? Duration.ofMillis(connectTimeout) : null;
    }

    @Override
    public LowLevelHttpResponse execute() throws IOException {
        // A metadata server belongs to this machine; a proxy would reach its own, or none.
        Connection connection = connections.lease(target, toMetadataServer || Urls.isMetadataServer(target), limit);
        boolean answered = false;
        try {
            Response response =
                    new Response(connections, last, connection, connection.send(message(connection.route())));
            answered = true;
            last.answered(response.getStatusCode());
            return response;
        } catch (IOException e) {
            throw last.broke(connection.explain(e));
        } finally {
            if (!answered) {
                connections.giveBack(connection, false);
            }
        }
    }

    private HttpRequest message(Route route) {
        HttpProxy forwarder = route.forwarder();
        String path = (forwarder == null ? "" : "http://" + route.authority())
                + (target.getRawPath().isEmpty() ? "/" : target.getRawPath())
                + (target.getRawQuery() == null ? "" : "?" + target.getRawQuery());
        HttpRequest request = getStreamingContent() == null ? new BasicHttpRequest(method, path) : withBody(path);
        if (getStreamingContent() == null && !method.equals("GET")) {
            request.addHeader("Content-Length", "0");
        }
        request.addHeader("Host", target.getPort() < 0 ? route.host() : route.authority());
        headers.forEach(request::addHeader);
        if (forwarder != null && forwarder.authorization() != null) {
            request.addHeader("Proxy-Authorization", forwarder.authorization());
        }
        return request;
    }

    private HttpRequest withBody(String path) {
        BasicHttpEntityEnclosingRequest request = new BasicHttpEntityEnclosingRequest(method, path);
        request.setEntity(new EntityTemplate(out -> getStreamingContent().writeTo(out)));
        if (getContentLength() >= 0) {
            request.addHeader("Content-Length", Long.toString(getContentLength()));
        } else {
            request.addHeader("Transfer-Encoding", "chunked");
        }
        if (getContentType() != null) {
            request.addHeader("Content-Type", getContentType());
        }
        if (getContentEncoding() != null) {
            request.addHeader("Content-Encoding", getContentEncoding());
        }
        return request;
    }
}
