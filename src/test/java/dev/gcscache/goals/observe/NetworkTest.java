package dev.gcscache.goals.observe;

import static dev.gcscache.goals.observe.WaysOfConnecting.SILENT;
import static dev.gcscache.goals.observe.WaysOfConnecting.TELLING;
import static dev.gcscache.goals.observe.WaysOfConnecting.at;
import static dev.gcscache.goals.observe.WaysOfConnecting.attempt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.report.Obstacle;
import dev.gcscache.testing.ChildJvm;
import dev.gcscache.testing.netty.channel.uring.AbstractIoUringChannel;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Which connections the agent takes for made. All go to ports of loopback that this test holds, and names come from a file. */
class NetworkTest {
    private static final Rule NO_RULE = new Rule(true, true, List.of(), List.of());

    @TempDir
    Path root;

    private final List<Closeable> sockets = new ArrayList<>();

    /** Up to Java 17, these options bring back the sockets of Java 8. */
    static Stream<Arguments> jvms() throws IOException {
        return Stream.concat(
                AgentTest.jdks().map(jdk -> Arguments.of(jdk, false)),
                Stream.of(Arguments.of(System.getProperty("java.home"), true)));
    }

    @AfterEach
    void close() throws IOException {
        for (Closeable socket : sockets) {
            socket.close();
        }
    }

    private String open() throws IOException {
        ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        sockets.add(server);
        return String.valueOf(server.getLocalPort());
    }

    /** Nobody else can take it, and nobody listens. */
    private String closed() throws IOException {
        Socket holder = new Socket();
        sockets.add(holder);
        holder.bind(at("0"));
        return String.valueOf(holder.getLocalPort());
    }

    private Observation observe(String jdk, boolean oldSockets, Class<?> main, List<String> arguments)
            throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        Path hosts = Files.writeString(
                root.resolve("hosts"), "127.0.0.1 localhost shop.test idle.test\n203.0.113.1 far.test\n");
        new ChildJvm(root)
                .on(Path.of(jdk))
                .option("-Djdk.net.hosts.file=" + hosts)
                .option("-Djdk.net.usePlainSocketImpl=" + oldSockets)
                .option("-Djdk.net.usePlainDatagramSocketImpl=" + oldSockets)
                .option(Observation.prepare(AgentJar.in(root), folder, List.of()))
                .run(main, arguments.toArray(String[]::new));
        Observation seen = Observation.read(folder);
        assertThat(seen.texts(Event.BLIND)).isEmpty();
        return seen;
    }

    private static List<String> ports(Observation seen, char event) {
        return seen.texts(event).stream()
                .map(text -> text.replaceFirst(".* ", ""))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("jvms")
    void aConnectionCountsAsMadeUnlessTheSystemRefusedIt(String jdk, boolean oldSockets) throws Exception {
        List<String> made = new ArrayList<>();
        List<String> refused = new ArrayList<>();
        for (String way : TELLING.keySet()) {
            made.add(way + ":" + open());
            refused.add(way + ":" + closed());
        }
        for (String way : SILENT.keySet()) {
            made.add(way + ":" + (way.equals("unfinished") ? open() : closed()));
        }
        Observation seen = observe(
                jdk,
                oldSockets,
                WaysOfConnecting.class,
                Stream.of(refused, made, refused).flatMap(List::stream).toList());

        assertThat(made).allMatch(use -> ports(seen, Event.CONNECTED).contains(use.replaceFirst(".*:", "")));
        assertThat(refused)
                .allMatch(use -> ports(seen, Event.REFUSED).contains(use.replaceFirst(".*:", "")))
                .noneMatch(use -> ports(seen, Event.CONNECTED).contains(use.replaceFirst(".*:", "")));
    }

    /** Gets an open port, and then three closed ones. */
    static final class Mixed {
        public static void main(String[] ports) throws Exception {
            // The refusal comes while the thread's last attempt is another.
            SocketChannel doomed = WaysOfConnecting.begin(at(ports[1]));
            WaysOfConnecting.begin(at(ports[0]));
            attempt(server -> WaysOfConnecting.finish(doomed), ports[1]);
            new AbstractIoUringChannel.AbstractUringUnsafe().connect(at(ports[2]), null, null);
            attempt(TELLING.get("channel"), ports[2]);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    attempt(TELLING.get("socket"), ports[3]);
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
            }));

            try (ServerSocket own = new ServerSocket(0, 5, InetAddress.getByName("shop.test"));
                    ServerSocketChannel channel = ServerSocketChannel.open().bind(at("0"))) {
                new Socket("shop.test", own.getLocalPort()).close();
                SocketChannel.open(channel.getLocalAddress()).close();
            }
            InetAddress.getLoopbackAddress().isReachable(1);
            System.out.print(List.of(InetAddress.getByName("idle.test"), InetAddress.getByName("far.test")));
            try {
                System.out.print(new InetSocketAddress("nobody.test", 1));
                new Socket("absent.test", 5432).close();
            } catch (UnknownHostException expected) {
                // The file has neither.
            }
        }
    }

    @ParameterizedTest
    @MethodSource("jvms")
    void aRefusalTakesBackOnlyItsOwnAttemptAndNamesOfThisMachineAreFine(String jdk, boolean oldSockets)
            throws Exception {
        List<String> ports = List.of(open(), closed(), closed(), closed());
        Servers servers = new Servers(observe(jdk, oldSockets, Mixed.class, ports), NO_RULE);

        assertThat(servers.seen().texts(Event.RESOLVED)).as("the ping").contains("127.0.0.1/127.0.0.1");
        assertThat(servers.reached())
                .map(Obstacle::subject)
                .containsOnly("localhost:" + ports.get(0), "localhost:" + ports.get(2), "far.test");
        assertThat(servers.missing(Obstacle.Kind.SERVER))
                .map(Obstacle::subject)
                .containsOnly(
                        "localhost:" + ports.get(1), "localhost:" + ports.get(3), "absent.test:5432", "nobody.test");
    }
}
