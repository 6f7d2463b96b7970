package dev.gcscache.store.http;

import com.google.api.client.http.LowLevelHttpResponse;
import java.io.IOException;
import java.io.InputStream;
import org.apache.http.Header;
import org.apache.http.HttpEntity;
import org.apache.http.HttpResponse;
import org.apache.http.impl.DefaultConnectionReuseStrategy;
import org.apache.http.protocol.BasicHttpContext;
import org.jspecify.annotations.Nullable;

/** One reply. Its connection is reused once the body has been read, and closed if the body is abandoned. */
final class Response extends LowLevelHttpResponse {
    /** A parser stops at its closing brace; reading this much more is cheaper than a new connection. */
    private static final int DRAIN = 4096;

    private final Connections connections;
    private final LastExchange last;
    private final Connection connection;
    private final HttpResponse response;
    private final Header[] headers;
    private final InputStream body;
    private boolean released;

    Response(Connections connections, LastExchange last, Connection connection, HttpResponse response)
            throws IOException {
        this.last = last;
        this.connections = connections;
        this.connection = connection;
        this.response = response;
        this.headers = response.getAllHeaders();
        HttpEntity entity = response.getEntity();
        this.body = entity == null ? InputStream.nullInputStream() : entity.getContent();
        if (entity == null || entity.getContentLength() == 0) {
            release(true);
        }
    }

    @Override
    public InputStream getContent() {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                try {
                    int read = released ? -1 : body.read(bytes, offset, length);
                    if (read < 0) {
                        release(true);
                    }
                    return read;
                } catch (IOException e) {
                    release(false);
                    throw last.broke(connection.explain(e));
                }
            }

            @Override
            public void close() {
                disconnect();
            }
        };
    }

    @Override
    public void disconnect() {
        try {
            release(released || body.read() < 0 || body.readNBytes(DRAIN).length < DRAIN);
        } catch (IOException e) {
            release(false);
        }
    }

    private void release(boolean wholeBodyRead) {
        if (!released) {
            released = true;
            connections.giveBack(
                    connection,
                    wholeBodyRead
                            && DefaultConnectionReuseStrategy.INSTANCE.keepAlive(response, new BasicHttpContext()));
        }
    }

    @Override
    public @Nullable String getContentEncoding() {
        return header("Content-Encoding");
    }

    @Override
    public long getContentLength() {
        return response.getEntity() == null ? 0 : response.getEntity().getContentLength();
    }

    @Override
    public @Nullable String getContentType() {
        return header("Content-Type");
    }

    private @Nullable String header(String name) {
        Header header = response.getFirstHeader(name);
        return header == null ? null : header.getValue();
    }

    @Override
    public String getStatusLine() {
        return response.getStatusLine().toString();
    }

    @Override
    public int getStatusCode() {
        return response.getStatusLine().getStatusCode();
    }

    @Override
    public String getReasonPhrase() {
        return response.getStatusLine().getReasonPhrase();
    }

    @Override
    public int getHeaderCount() {
        return headers.length;
    }

    @Override
    public String getHeaderName(int index) {
        return headers[index].getName();
    }

    @Override
    public String getHeaderValue(int index) {
        return headers[index].getValue();
    }
}
