package demo;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollSocketChannel;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class OutsideTest {
    @Test
    void usesWhatCannotBeSeen() throws Exception {
        new ProcessBuilder("true").start().waitFor();
        int port = Integer.parseInt(System.getenv("OPEN_PORT"));
        if (!(io.netty.channel.epoll.Epoll.isAvailable() && connects(port))) {
            new Socket("127.0.0.1", port).close();
        }
        Files.writeString(Path.of("left.log"), "");
        Files.writeString(Path.of("a \"b\",\n[INFO] <c>.log"), "");
        Files.writeString(
                Files.createDirectories(Path.of(System.getProperty("user.home"), ".shop"))
                        .resolve("notes"),
                "");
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
