package dev.gcscache.agent;

import static dev.gcscache.agent.OtherActs.SUREFIRE;

import java.lang.ref.WeakReference;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the JDK and Netty do with sockets and names into events. A connection counts as made from the moment that the system is asked for it,
 * until that is seen to refuse that very attempt.
 */
final class NetworkActs {
    private static final String NATIVE_CONNECT = "connect0|pollConnect|checkConnect|socketConnect|waitForConnect";

    /** Each of these has told which attempt its thread is at. */
    private static final String HOOKED =
            "sun\\.nio\\.ch\\.(Net\\.connect|SocketChannelImpl\\.(connect|blockingConnect|finishConnect)"
                    + "|UnixAsynchronousSocketChannelImpl\\.finish)|java\\.net\\.(Socket\\.connect|AbstractPlainSocketImpl\\.doConnect)"
                    + "|.*netty\\.channel\\.unix\\.Socket\\.(connect|finishConnect)";

    private static final ThreadLocal<@Nullable Attempt> CURRENT = new ThreadLocal<>();

    private final EventLog log;
    private final PathNotes paths;

    /** For each server, how many attempts are not known to have failed. */
    private final Map<String, Long> standing = new HashMap<>();

    /** A channel may learn in another thread how its attempt has ended. */
    private final Map<Object, Attempt> byChannel = Collections.synchronizedMap(new WeakHashMap<Object, Attempt>());

    /** One connection, which several layers may announce before the lowest asks the system. */
    private static final class Attempt {
        final int port;
        boolean hasReachedSystem;

        /** Null while it does not count. */
        @Nullable
        String server;

        /** Netty's sockets are equal where one has got the number of a closed one. */
        WeakReference<@Nullable Object> channel = new WeakReference<>(null);

        Attempt(int port) {
            this.port = port;
        }
    }

    NetworkActs(EventLog log, PathNotes paths) {
        this.log = log;
        this.paths = paths;
    }

    /** False for an act of another kind. */
    @SuppressWarnings("ReferenceEquality")
    boolean note(Probe.Act act, Object first, @Nullable Object second) {
        Object target = first instanceof InetAddress && second instanceof Integer
                ? new InetSocketAddress((InetAddress) first, (Integer) second)
                : first;
        switch (act) {
            case CONNECT:
            case BEGIN_CONNECT:
            case ASK_SYSTEM_TO_CONNECT:
                attempt(act, target, second instanceof Integer ? null : second);
                break;
            case FINISH_CONNECT:
                Attempt waiting = byChannel.get(first);
                CURRENT.set(waiting != null && waiting.channel.get() == first ? waiting : null);
                break;
            case CONNECTED:
                // A proxy may have resolved the name, or a second proxy taken what the first refused.
                CURRENT.remove();
                open(second, 1);
                break;
            case REFUSE:
                Attempt refused = CURRENT.get();
                if (refused != null && isFromSystem((Throwable) first)) {
                    aim(refused, null);
                }
                break;
            case SEND:
                open(recipient(target), 1);
                break;
            case BIND:
                log.note(Event.BOUND, String.valueOf(portOf(first)));
                break;
            case RESOLVE:
            case RESOLVED:
                if (!Callers.include("java.net.InetAddress.getLocalHost")) {
                    resolve(first, second);
                }
                break;
            default:
                return false;
        }
        return true;
    }

    private void attempt(Probe.Act act, Object target, @Nullable Object channel) {
        boolean reachesSystem = act == Probe.Act.ASK_SYSTEM_TO_CONNECT;
        // The JDK's upper layers may give up before they ask the system, as for a closed socket. Netty's may go past
        // the next hook.
        boolean counts = act != Probe.Act.BEGIN_CONNECT;
        Attempt outer = CURRENT.get();
        CURRENT.remove();
        String server = open(target, counts ? 1 : 0);
        if (server == null) {
            return;
        }
        InetSocketAddress address = (InetSocketAddress) target;
        Attempt attempt = reachesSystem && outer != null && !outer.hasReachedSystem && outer.port == address.getPort()
                ? outer
                : new Attempt(address.getPort());
        attempt.hasReachedSystem = reachesSystem;
        aim(attempt, counts ? server : null);
        if (channel != null) {
            attempt.channel = new WeakReference<>(channel);
            byChannel.remove(channel);
            byChannel.put(channel, attempt);
        }
        CURRENT.set(attempt);
    }

    /** Counts so many more attempts, and returns the server. Null for a socket in the file system, and for what Surefire does. */
    private @Nullable String open(@Nullable Object target, int attempts) {
        if (target instanceof InetSocketAddress) {
            InetSocketAddress address = (InetSocketAddress) target;
            String server = (address.isUnresolved()
                            ? address.getHostString() + "/"
                            : address.getAddress().toString()) + " " + address.getPort();
            if (log.has(Event.CONNECTED, server) || !Callers.nearestIs(SUREFIRE)) {
                count(server, attempts);
                return server;
            }
        } else if (target != null && !Callers.nearestIs(SUREFIRE)) {
            if (target.toString().startsWith("\0")) {
                log.note(
                        Event.BLIND,
                        "used the abstract socket " + target.toString().substring(1));
            } else {
                paths.note(Event.DIALLED, target.toString());
            }
        }
        return null;
    }

    /** Takes back what the attempt has counted so far. */
    private void aim(Attempt attempt, @Nullable String server) {
        String earlier;
        synchronized (attempt) {
            earlier = attempt.server;
            attempt.server = server;
        }
        if (earlier != null) {
            count(earlier, -1);
        }
    }

    private synchronized void count(String server, int more) {
        long now = standing.getOrDefault(server, 0L) + more;
        standing.put(server, now);
        log.replace(now > 0 ? Event.REFUSED : Event.CONNECTED, now > 0 ? Event.CONNECTED : Event.REFUSED, server);
    }

    /** Libraries make such exceptions too, also for a connection that had been made. */
    private static boolean isFromSystem(Throwable refusal) {
        StackTraceElement[] frames = refusal.getStackTrace();
        for (int at = 0; at < frames.length; at++) {
            String type = frames[at].getClassName();
            String method = frames[at].getMethodName();
            boolean isOnTheWay = type.endsWith("netty.channel.unix.Errors")
                    || (at == 0
                            ? frames[at].isNativeMethod() && method.matches(NATIVE_CONNECT)
                            : Callers.isOfJdk(type));
            if (at > 0 && (type + "." + method).matches(HOOKED)) {
                return true;
            } else if (!isOnTheWay) {
                return false;
            }
        }
        return false;
    }

    private void resolve(Object first, @Nullable Object host) {
        if (first instanceof InetAddress[]) {
            for (InetAddress address : (InetAddress[]) first) {
                log.note(Event.RESOLVED, host + "/" + address.getHostAddress());
            }
        } else if (first instanceof InetAddress) {
            // Like a look-up, a ping tells something of a host without a connection.
            String address = ((InetAddress) first).getHostAddress();
            log.note(Event.RESOLVED, address + "/" + address);
        } else {
            log.note(Event.LOOKED_UP, first.toString());
        }
    }

    private static int portOf(Object bound) {
        return bound instanceof ServerSocket
                ? ((ServerSocket) bound).getLocalPort()
                : bound instanceof DatagramSocket
                        ? ((DatagramSocket) bound).getLocalPort()
                        : bound instanceof InetSocketAddress ? ((InetSocketAddress) bound).getPort() : 0;
    }

    /** Of a packet, an address, or a message of Netty's. Null if it has none, as where the socket is connected. */
    private @Nullable Object recipient(Object message) {
        if (message instanceof SocketAddress) {
            return message;
        } else if (message instanceof DatagramPacket) {
            DatagramPacket packet = (DatagramPacket) message;
            return packet.getAddress() == null ? null : packet.getSocketAddress();
        }
        for (Class<?> type = message.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().endsWith("netty.channel.DefaultAddressedEnvelope")) {
                try {
                    return type.getMethod("recipient").invoke(message);
                } catch (ReflectiveOperationException e) {
                    log.gap = e;
                }
            }
        }
        return null;
    }
}
