package dev.gcscache.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A Maven repository on loopback that serves some folders, with checksums, and notes what it is asked for. */
public final class Mirror implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<String> asked = new ConcurrentLinkedQueue<>();
    private final List<Path> folders;
    private volatile Duration delay = Duration.ZERO;

    static {
        // Otherwise each reply waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    /** The first folder that has a file gives it. Uploads go to the first of all. */
    public Mirror(List<Path> folders) throws IOException {
        this.folders = folders;
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                serve(exchange);
            }
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    public void delay(Duration perRequest) {
        delay = perRequest;
    }

    /** A settings.xml that sends every request here. */
    public String settings(String id) {
        return """
                <settings><mirrors><mirror>
                  <id>%s</id><mirrorOf>*</mirrorOf><url>%s</url>
                </mirror></mirrors></settings>
                """.formatted(id, url());
    }

    /** The poms and jars that were asked for since the last call. */
    public List<String> takeRequests() {
        List<String> paths =
                asked.stream().filter(path -> path.matches(".*\\.(pom|jar)")).toList();
        asked.clear();
        return paths;
    }

    private void serve(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath().substring(1);
        asked.add(path);
        CancelledException.sleep(delay);
        Path file = find(path);
        Path summed = path.endsWith(".sha1") ? find(path.substring(0, path.length() - ".sha1".length())) : null;
        if (exchange.getRequestMethod().equals("PUT")) {
            Path target = folders.get(0).resolve(path);
            Files.createDirectories(target.getParent());
            Files.write(target, exchange.getRequestBody().readAllBytes());
            exchange.sendResponseHeaders(201, -1);
        } else if (file == null && summed == null) {
            exchange.sendResponseHeaders(404, -1);
        } else if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(200, -1);
        } else {
            byte[] body = file != null
                    ? Files.readAllBytes(file)
                    : Hashes.hex("SHA-1", summed).getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Path find(String path) {
        return folders.stream()
                .map(folder -> folder.resolve(path))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElse(null);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
