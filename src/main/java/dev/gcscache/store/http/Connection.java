package dev.gcscache.store.http;

import dev.gcscache.store.Patience;
import dev.gcscache.store.StoreException;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.http.HttpEntityEnclosingRequest;
import org.apache.http.HttpException;
import org.apache.http.HttpRequest;
import org.apache.http.HttpResponse;
import org.apache.http.config.MessageConstraints;
import org.apache.http.impl.DefaultBHttpClientConnection;
import org.apache.http.message.BasicHttpRequest;
import org.jspecify.annotations.Nullable;

/** One HTTP/1.1 connection. It notes when bytes last moved, so that another thread can cut it. */
final class Connection {
    private static final int BUFFER = 16 << 10;
    private static final int WRITE_STEP = 64 << 10;

    private final Route route;
    private final Addresses addresses;
    private final DefaultBHttpClientConnection http = framing();
    private volatile long lastMoved = System.nanoTime();
    private volatile @Nullable Thread user;
    private volatile Duration allowedSilence = Duration.ZERO;
    private volatile Patience patience = Patience.current();
    private volatile boolean stalled;
    private volatile boolean closed;
    private volatile Socket socket = new Socket(Proxy.NO_PROXY);
    private @Nullable Duration connectLimit;

    Connection(Route route, Addresses addresses) {
        this.addresses = addresses;
        this.route = route;
    }

    Route route() {
        return route;
    }

    /** Gives the connection to the calling thread. */
    void lease(Duration stallTimeout, Patience ofRequest, @Nullable Duration toConnect) {
        connectLimit = toConnect;
        lastMoved = System.nanoTime();
        patience = ofRequest;
        allowedSilence = ofRequest.connect(stallTimeout);
        user = Thread.currentThread();
    }

    void release() {
        user = null;
    }

    /** Cuts the connection if its user was interrupted or has waited too long. */
    void supervise() {
        Thread thread = user;
        if (thread == null || closed) {
            return;
        }
        Duration silence = silence();
        if (patience.isOverAfter(silence) || silence.compareTo(allowedSilence) > 0) {
            patience.endSilence();
            allowedSilence = silence.compareTo(allowedSilence) < 0 ? silence : allowedSilence;
            stalled = true;
            close();
        } else if (thread.isInterrupted()) {
            close();
        }
    }

    Duration silence() {
        return Duration.ofNanos(System.nanoTime() - lastMoved);
    }

    /** Whether the server has closed the idle connection. Finding out takes a millisecond. */
    boolean isStale() {
        return http.isStale();
    }

    boolean isOpen() {
        return !closed && !socket.isClosed();
    }

    /** The failure to report: a stall, where that is why the socket was closed. */
    IOException explain(IOException failure) {
        return stalled ? new SocketTimeoutException("nothing moved for " + Format.time(allowedSilence)) : failure;
    }

    HttpResponse send(HttpRequest request) throws IOException {
        try {
            open();
            http.sendRequestHeader(request);
            if (request instanceof HttpEntityEnclosingRequest withBody) {
                http.sendRequestEntity(withBody);
            }
            http.flush();
            HttpResponse response = http.receiveResponseHeader();
            while (response.getStatusLine().getStatusCode() < 200) {
                response = http.receiveResponseHeader();
            }
            int status = response.getStatusLine().getStatusCode();
            if (status == 407 && route.proxy() != null) {
                throw new ProxyRefusedException(route.proxy(), status);
            } else if (status != 204 && status != 304) {
                http.receiveResponseEntity(response);
                if (status >= 300) {
                    ErrorBodies.readAhead(response);
                }
            }
            return response;
        } catch (HttpException e) {
            throw new IOException("the reply is not HTTP", e);
        }
    }

    /** Tries each address for its share of the time. The watchdog ends the wait for the last. */
    private void dial() throws IOException {
        HttpProxy proxy = route.proxy();
        List<InetSocketAddress> all =
                proxy == null ? addresses.of(route.host(), route.port()) : addresses.of(proxy.host(), proxy.port());
        long share = Objects.requireNonNullElse(connectLimit, allowedSilence).toMillis() / all.size();
        List<String> reasons = new ArrayList<>();
        for (InetSocketAddress address : all) {
            boolean last = reasons.size() == all.size() - 1;
            socket = new Socket(Proxy.NO_PROXY);
            try {
                if (closed) {
                    throw new SocketException("Socket closed");
                }
                socket.connect(
                        address, last && connectLimit == null ? 0 : (int) Math.min(Integer.MAX_VALUE, share + 1));
                return;
            } catch (IOException e) {
                socket.close();
                if (closed) {
                    throw e;
                }
                addresses.failed(address);
                reasons.add(CacheException.reason(e));
            }
        }
        throw new ConnectException(
                (proxy == null ? "" : "the proxy " + proxy + " from " + proxy.source() + " cannot be reached: ")
                        + String.join(", ", new LinkedHashSet<>(reasons)));
    }

    void open() throws IOException, HttpException {
        if (http.isOpen()) {
            return;
        }
        HttpProxy proxy = route.proxy();
        dial();
        socket.setTcpNoDelay(true);
        if (!route.tls()) {
            http.bind(socket);
            return;
        } else if (proxy != null) {
            tunnel(proxy);
        }
        SSLSocketFactory factory = (SSLSocketFactory) SSLSocketFactory.getDefault();
        SSLSocket secure = (SSLSocket) factory.createSocket(socket, route.host(), route.port(), true);
        SSLParameters parameters = secure.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secure.setSSLParameters(parameters);
        secure.startHandshake();
        http.bind(secure);
    }

    private void tunnel(HttpProxy proxy) throws IOException, HttpException {
        DefaultBHttpClientConnection plain = framing();
        plain.bind(socket);
        HttpRequest request = new BasicHttpRequest("CONNECT", route.authority());
        request.addHeader("Host", route.authority());
        if (proxy.authorization() != null) {
            request.addHeader("Proxy-Authorization", proxy.authorization());
        }
        plain.sendRequestHeader(request);
        plain.flush();
        int status = plain.receiveResponseHeader().getStatusLine().getStatusCode();
        if (StoreException.isTransient(status)) {
            throw new IOException("the proxy " + proxy + " answered " + status);
        } else if (status / 100 != 2) {
            throw new ProxyRefusedException(proxy, status);
        }
    }

    /** Closes the plain socket: closing a TLS socket would wait for a write that is stuck. */
    void close() {
        closed = true;
        try {
            socket.close();
        } catch (IOException e) {
            // Nothing more can be done with it.
        }
    }

    private DefaultBHttpClientConnection framing() {
        MessageConstraints limits = MessageConstraints.custom()
                .setMaxLineLength(1 << 16)
                .setMaxHeaderCount(200)
                .build();
        return new DefaultBHttpClientConnection(BUFFER, null, null, limits) {
            /** The library would wait for the first request to open the streams, and cannot check for staleness without. */
            @Override
            public void bind(Socket connected) throws IOException {
                super.bind(connected);
                ensureOpen();
            }

            @Override
            protected InputStream getSocketInputStream(Socket bound) throws IOException {
                return new FilterInputStream(bound.getInputStream()) {
                    @Override
                    public int read(byte[] bytes, int offset, int length) throws IOException {
                        int read = in.read(bytes, offset, length);
                        lastMoved = System.nanoTime();
                        return read;
                    }
                };
            }

            @Override
            protected OutputStream getSocketOutputStream(Socket bound) throws IOException {
                return new FilterOutputStream(bound.getOutputStream()) {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        for (int done = 0; done < length; done += WRITE_STEP) {
                            out.write(bytes, offset + done, Math.min(WRITE_STEP, length - done));
                            lastMoved = System.nanoTime();
                        }
                    }
                };
            }
        };
    }
}
