package dev.gcscache.testing.netty.channel.uring;

import java.net.SocketAddress;

/** Has the names of Netty's class, as a library would that shades it. */
public final class AbstractIoUringChannel {
    private AbstractIoUringChannel() {}

    /** Netty's own goes on in native code. */
    public static final class AbstractUringUnsafe {
        public void connect(SocketAddress remote, SocketAddress local, Object promise) {}
    }
}
