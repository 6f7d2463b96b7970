package dev.gcscache.goals.observe;

import java.io.IOException;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Each way in which the JDK reaches a server. It keeps to Java 8, so that it can be tried there too. */
public final class WaysOfConnecting {
    interface Way {
        void to(InetSocketAddress server) throws Exception;
    }

    /** These learn of a refusal. */
    static final Map<String, Way> TELLING = new LinkedHashMap<>();

    /** These do not. */
    static final Map<String, Way> SILENT = new LinkedHashMap<>();

    static {
        TELLING.put("socket", server -> new Socket(server.getAddress(), server.getPort()).close());
        TELLING.put("timed", server -> new Socket().connect(server, 60_000));
        TELLING.put(
                "url",
                server -> URI.create("http://127.0.0.1:" + server.getPort())
                        .toURL()
                        .openConnection()
                        .connect());
        TELLING.put("channel", server -> SocketChannel.open(server).close());
        TELLING.put("adaptor", server -> SocketChannel.open().socket().connect(server, 60_000));
        TELLING.put("selected", server -> finish(begin(server)));
        TELLING.put("elsewhere", server -> {
            SocketChannel channel = begin(server);
            FutureTask<Boolean> end = new FutureTask<>(() -> finish(channel));
            new Thread(end).start();
            end.get();
        });
        TELLING.put(
                "asynchronous",
                server -> AsynchronousSocketChannel.open().connect(server).get());

        SILENT.put("unfinished", server -> begin(server).close());
        SILENT.put("packet", server -> new DatagramSocket().send(new DatagramPacket(new byte[1], 1, server)));
        SILENT.put("datagrams", server -> new DatagramSocket().connect(server.getAddress(), server.getPort()));
        SILENT.put("buffer", server -> DatagramChannel.open().send(ByteBuffer.allocate(1), server));
        SILENT.put("datagramChannel", server -> DatagramChannel.open().connect(server));
    }

    private WaysOfConnecting() {}

    static SocketChannel begin(InetSocketAddress server) throws IOException {
        SocketChannel channel = SocketChannel.open();
        channel.configureBlocking(false);
        channel.connect(server);
        return channel;
    }

    static boolean finish(SocketChannel channel) throws IOException {
        try (Selector selector = Selector.open()) {
            channel.register(selector, SelectionKey.OP_CONNECT);
            while (!channel.finishConnect()) {
                selector.select(100);
            }
            return true;
        }
    }

    static InetSocketAddress at(String port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
    }

    static void attempt(Way way, String port) throws Exception {
        try {
            way.to(at(port));
            // A library may make such an exception for a reason of its own.
            throw new ConnectException("Connection refused");
        } catch (ConnectException | ExecutionException expected) {
            // The agent has to tell which it was.
        }
    }

    /** Each argument is a way and a port, with a colon between them. */
    public static void main(String[] uses) throws Exception {
        for (String use : uses) {
            String[] words = use.split(":", -1);
            attempt(TELLING.getOrDefault(words[0], SILENT.get(words[0])), words[1]);
        }
    }
}
