package demo;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollSocketChannel;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.SocketChannel;
import org.junit.jupiter.api.Test;

class OfflineTest {
    private final int closed = Integer.parseInt(System.getenv("CLOSED_PORT"));

    @Test
    void doesWithoutItsServers() {
        assertThrows(
                ConnectException.class,
                () -> HttpClient.newHttpClient()
                        .send(
                                HttpRequest.newBuilder(URI.create("http://shop.test:" + closed))
                                        .build(),
                                HttpResponse.BodyHandlers.discarding()));
        assertThrows(UnknownHostException.class, () -> new Socket("config.test", 8888));
        assertThrows(SocketException.class, () -> SocketChannel.open(UnixDomainSocketAddress.of("absent.sock")));
        assertFalse(io.netty.channel.epoll.Epoll.isAvailable() && connects(closed));
    }

    @Test
    void talksToItsOwnServerByName() throws Exception {
        try (ServerSocket own = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            new Socket("shop.test", own.getLocalPort()).close();
        }
    }

    private static boolean connects(int port) {
        EpollEventLoopGroup loop = new EpollEventLoopGroup(1);
        try {
            return new Bootstrap()
                    .group(loop)
                    .channel(EpollSocketChannel.class)
                    .handler(new ChannelInboundHandlerAdapter())
                    .connect("127.0.0.1", port)
                    .awaitUninterruptibly()
                    .isSuccess();
        } finally {
            loop.shutdownGracefully();
        }
    }
}
