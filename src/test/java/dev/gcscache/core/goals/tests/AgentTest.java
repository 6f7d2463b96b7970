package dev.gcscache.core.goals.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.agent.Event;
import dev.gcscache.testing.ChildJvm;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The agent in JVMs of its own: on this JDK, and on the newest one of the machine. */
class AgentTest {
    @TempDir
    Path root;

    static Stream<String> jdks() throws IOException {
        try (InputStream out = new ProcessBuilder(".ci/newest-jdk").start().getInputStream()) {
            return Stream.of(System.getProperty("java.home"), new String(out.readAllBytes(), UTF_8).strip())
                    .filter(home -> !home.isEmpty())
                    .distinct();
        }
    }

    private Observation observe(String jdk, List<Path> watched, Class<?> main, String... arguments) throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        new ChildJvm(root)
                .on(Path.of(jdk))
                .option(Observation.prepare(AgentJar.in(root), folder, watched))
                .run(main, arguments);
        return Observation.read(folder);
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void everyWayOfReadingIsSeen(String jdk) throws Exception {
        Map<String, WaysOfReading.Way> ways = new LinkedHashMap<>(WaysOfReading.ALL);
        ways.values().removeIf(way -> way.kind().equals("alone"));
        List<Path> watched = new ArrayList<>();
        for (String name : ways.keySet()) {
            switch (ways.get(name).kind()) {
                case "folder" -> Files.createDirectory(root.resolve(name));
                case "jar" -> jar(name);
                case "watched", "entry" -> watched.add(jar(name));
                default -> Files.writeString(root.resolve(name), "text");
            }
        }
        Observation seen =
                observe(jdk, watched, WaysOfReading.class, ways.keySet().toArray(String[]::new));
        assertThat(ways).allSatisfy((name, way) -> {
            switch (way.kind()) {
                case "setting" -> assertThat(seen.texts(way.event())).as(name).contains(name);
                case "entry" -> {
                    assertThat(seen.on(root.resolve(name).resolve("item")))
                            .as(name)
                            .contains(way.event());
                    assertThat(seen.on(root.resolve(name)))
                            .as("the whole jar of %s", name)
                            .doesNotContain(Event.READ, Event.LISTED);
                }
                default -> assertThat(seen.on(root.resolve(name))).as(name).contains(way.event());
            }
        });
        assertThat(List.of(Event.ALL_VARIABLES, Event.ALL_PROPERTIES, Event.BLIND))
                .allMatch(event -> seen.texts(event).isEmpty());
    }

    private Path jar(String name) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(root.resolve(name)))) {
            zip.putNextEntry(new ZipEntry("item"));
        }
        return root.resolve(name);
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void goingThroughAllSettingsIsSeen(String jdk) throws Exception {
        for (Map.Entry<String, WaysOfReading.Way> way : WaysOfReading.ALL.entrySet()) {
            if (way.getValue().kind().equals("alone")) {
                assertThat(observe(jdk, List.of(), WaysOfReading.class, way.getKey())
                                .texts(way.getValue().event()))
                        .as(way.getKey())
                        .isNotEmpty();
            }
        }
    }

    /** Uses a server of its own in each way, and then the ports that it is given. */
    static final class Outside {
        public static void main(String[] ports) throws Exception {
            InetAddress here = InetAddress.getLoopbackAddress();
            try (ServerSocket own = new ServerSocket(0, 5, here);
                    ServerSocketChannel channel = ServerSocketChannel.open().bind(new InetSocketAddress(here, 0))) {
                new Socket(here, own.getLocalPort()).close();
                SocketChannel.open(channel.getLocalAddress()).close();
            }
            new Socket(here, Integer.parseInt(ports[0])).close();
            SocketChannel.open(new InetSocketAddress(here, Integer.parseInt(ports[1])))
                    .close();
            AsynchronousSocketChannel.open()
                    .connect(new InetSocketAddress(here, Integer.parseInt(ports[2])))
                    .get();
            new DatagramSocket().send(new DatagramPacket(new byte[1], 1, here, Integer.parseInt(ports[3])));
            Runtime.getRuntime().exec(new String[] {"true"}).waitFor();
            try {
                System.load(Path.of("library.so").toAbsolutePath().toString());
            } catch (UnsatisfiedLinkError absent) {
                // The attempt is what counts.
            }
        }
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void serversProgramsAndNativeCodeAreSeen(String jdk) throws Exception {
        InetAddress here = InetAddress.getLoopbackAddress();
        try (ServerSocket one = new ServerSocket(0, 5, here);
                ServerSocket two = new ServerSocket(0, 5, here);
                ServerSocket three = new ServerSocket(0, 5, here);
                DatagramSocket four = new DatagramSocket(0, here)) {
            String[] ports = Stream.of(
                            one.getLocalPort(), two.getLocalPort(), three.getLocalPort(), four.getLocalPort())
                    .map(String::valueOf)
                    .toArray(String[]::new);
            Observation seen = observe(jdk, List.of(), Outside.class, ports);
            assertThat(seen.texts(Event.CONNECTED).stream()
                            .map(text -> text.replaceFirst(".* ", ""))
                            .filter(port -> !seen.texts(Event.BOUND).contains(port)))
                    .containsOnly(ports);
            assertThat(seen.texts(Event.PROGRAM)).containsExactly("true");
            assertThat(seen.on(root.resolve("library.so"))).contains(Event.LOADED);
        }
    }

    /** Reads a property, and prints how much the agent has written by then. */
    static final class Early {
        public static void main(String[] folder) throws IOException {
            System.getProperty("asked");
            System.out.print(Files.size(Path.of(folder[0], "0.events")));
        }
    }

    /** BlockHound fails a test if one of its threads writes to a file. */
    @Test
    void theAgentWritesNothingWhileTheTestsRun() throws Exception {
        Path folder = Files.createTempDirectory(root, "events");

        assertThat(new ChildJvm(root)
                        .option(Observation.prepare(AgentJar.in(root), folder, List.of()))
                        .run(Early.class, folder.toString()))
                .isEqualTo("0");
        assertThat(Observation.read(folder).texts(Event.PROPERTY)).contains("asked");
    }

    @Test
    void theFolderMayHaveAnyNameInAnyLocale() throws Exception {
        Path folder = Files.createDirectory(Path.of(URI.create(root.toUri() + "caf%C3%A9%20@$a@='")));
        String option = Observation.prepare(AgentJar.in(root), folder, List.of());
        new ChildJvm(root).variable("LC_ALL", "C").option(option).run(WaysOfReading.class, "getenv");

        assertThat(option).endsWith("/caf%C3%A9%20%40%24a%40%3D%27/");
        assertThat(Observation.read(folder).texts(Event.VARIABLE)).contains("getenv");
    }

    @Test
    void anAgentThatCannotStartLeavesTheProgramAlone() throws Exception {
        assertThat(new ChildJvm(root)
                        .option("-javaagent:" + AgentJar.in(root) + "="
                                + root.resolve("gone").toUri())
                        .run(WaysOfReading.class, "getenv"))
                .isEmpty();
    }
}
