package dev.gcscache.fake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.gcscache.text.Hashes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * As much of Docker's API as Testcontainers needs to start a container, on loopback. It runs nothing: each container is a port that
 * answers each line with {@code ACK}, as Ryuk does.
 */
public final class FakeDocker implements AutoCloseable {
    private static final String CONTAINER = """
            {"Id": "%s", "Name": "/fake", "Image": "fake", "Config": {"ExposedPorts": {"8080/tcp": {}}}, "HostConfig": {},
             "State": {"Running": true, "Status": "running", "StartedAt": "2020-01-01T00:00:00Z", "ExitCode": 0},
             "NetworkSettings": {"Networks": {}, "Ports": {"8080/tcp": [{"HostIp": "0.0.0.0", "HostPort": "%d"}]}}}
            """;

    private final Map<String, ServerSocket> containers = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    /** The same API is behind this socket. Its path is short, as the system demands. */
    public final Path socket = Files.createTempDirectory("docker").resolve("api.sock");

    private final ServerSocketChannel relay =
            ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));

    public FakeDocker() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
        threads.execute(this::relay);
    }

    private void relay() {
        try (SocketChannel client = relay.accept();
                SocketChannel api = SocketChannel.open(server.getAddress())) {
            threads.execute(this::relay);
            threads.execute(() -> copy(api, client));
            copy(client, api);
        } catch (IOException closed) {
            // The test has ended.
        }
    }

    private static void copy(SocketChannel from, SocketChannel to) {
        try (to) {
            for (ByteBuffer bytes = ByteBuffer.allocate(8192); from.read(bytes) >= 0; bytes.clear()) {
                to.write(bytes.flip());
            }
        } catch (IOException closed) {
            // One side has hung up.
        }
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** Returns the container's id. */
    private synchronized String start() throws IOException {
        String id = Hashes.sha256(String.valueOf(containers.size()).getBytes(UTF_8));
        ServerSocket port = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        containers.put(id, port);
        threads.execute(() -> accept(port));
        return id;
    }

    private void accept(ServerSocket port) {
        try (Socket client = port.accept()) {
            threads.execute(() -> accept(port));
            BufferedReader lines = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            while (lines.readLine() != null) {
                client.getOutputStream().write("ACK\n".getBytes(UTF_8));
            }
        } catch (IOException closed) {
            // The client or the test has ended.
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath().replaceFirst("^/v[\\d.]+", "");
        String id = path.replaceFirst("/\\w+/([^/]*).*", "$1");
        exchange.getRequestBody().readAllBytes();
        byte[] body = switch (path.replaceFirst("^(/\\w+/).+(/\\w+)$", "$1*$2")) {
            case "/info" -> bytes("{\"OSType\": \"linux\", \"MemTotal\": 1, \"ServerVersion\": \"28.0.0\"}");
            case "/version" -> bytes("{\"Version\": \"28.0.0\", \"ApiVersion\": \"1.48\", \"Arch\": \"amd64\"}");
            case "/images/json" -> bytes("[]");
            case "/images/*/json" ->
                bytes("{\"Id\": \"fake\", \"Created\": \"2020-01-01T00:00:00Z\", \"Architecture\": \"amd64\"}");
            case "/containers/create" -> bytes("{\"Id\": \"" + start() + "\"}");
            case "/containers/json" ->
                // Whoever looks for a container to reuse finds one.
                bytes(exchange.getRequestURI().getQuery().contains(".hash") ? "[{\"Id\": \"" + start() + "\"}]" : "[]");
            case "/containers/*/json" ->
                bytes(CONTAINER.formatted(id, containers.get(id).getLocalPort()));
            case "/containers/*/logs", "/exec/*/start" ->
                ByteBuffer.allocate(16)
                        .putInt(1 << 24)
                        .putInt(8)
                        .put(bytes("Started\n"))
                        .array();
            case "/containers/*/exec", "/networks/create" -> bytes("{\"Id\": \"made\"}");
            case "/exec/*/json" -> bytes("{\"ExitCode\": 0}");
            case "/build" -> bytes("{\"stream\": \"Successfully built fake\"}");
            default -> bytes("{}");
        };
        exchange.getResponseHeaders().add("Content-Type", "application/json");
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    @Override
    public void close() throws IOException {
        server.stop(0);
        relay.close();
        Files.delete(socket);
        Files.delete(socket.getParent());
        for (ServerSocket port : containers.values()) {
            port.close();
        }
        threads.shutdownNow();
    }
}
