package dev.gcscache.agent;

import java.io.File;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Turns what the JDK does with the clock, sockets, programs and native code into events. */
final class OtherActs {
    static final String SUREFIRE = "org.apache.maven.surefire.";

    private final EventLog log;
    private final PathNotes paths;

    OtherActs(EventLog log, PathNotes paths) {
        this.log = log;
        this.paths = paths;
    }

    void note(Probe.Act act, @Nullable Object first, @Nullable Object second) {
        switch (act) {
            case ASK_DATE:
            case ASK_INSTANT:
                DateActs.note(act == Probe.Act.ASK_INSTANT, first, String.valueOf(second), log);
                break;
            case OPEN_SECURELY:
                log.note(Event.BLIND, "opened a file through a SecureDirectoryStream");
                break;
            case CALL_NATIVE:
                // The JDK shapes text this way, with its own library.
                if (!Callers.include("sun.font.")) {
                    log.note(Event.BLIND, "called native code through a Linker");
                }
                break;
            case CONTAINER:
                log.note(Event.BLIND, "used Testcontainers");
                break;
            case BEGIN_CLASS:
            case END_CLASS:
                // Until 3.0, the class is the entry's name, and its source is the provider.
                log.add(
                        act == Probe.Act.BEGIN_CLASS ? Event.CLASS_BEGAN : Event.CLASS_ENDED,
                        Event.NO_STATE,
                        String.valueOf(first == null ? second : first));
                break;
            case FAIL:
                log.note(Event.FAILED, "");
                break;
            case END:
                // A log that was cut off must lack this.
                log.flush();
                log.note(Event.ENDED, "");
                break;
            case EXIT:
                // Before 2.20, Surefire has no other sign of an orderly end.
                if (Integer.valueOf(0).equals(first) && Callers.nearestIs(SUREFIRE + "booter.ForkedBooter")) {
                    note(Probe.Act.END, null, null);
                }
                break;
            case SHUT_DOWN:
                log.flush();
                log.note(Event.EXITED, "");
                break;
            default:
                if (first != null) {
                    noteOutside(act, first, second);
                }
        }
    }

    private void noteOutside(Probe.Act act, Object first, @Nullable Object second) {
        if (act == Probe.Act.USE_ZONE) {
            log.note(Event.ZONE, ((TimeZone) first).getID());
        } else if (act == Probe.Act.SEND) {
            connect(recipient(first));
        } else if (act == Probe.Act.CONNECT) {
            connect(
                    first instanceof DatagramPacket
                            ? target((DatagramPacket) first)
                            : second == null ? first : new InetSocketAddress((InetAddress) first, (Integer) second));
        } else if (act == Probe.Act.BIND) {
            int port = first instanceof ServerSocket
                    ? ((ServerSocket) first).getLocalPort()
                    : first instanceof DatagramSocket
                            ? ((DatagramSocket) first).getLocalPort()
                            : first instanceof InetSocketAddress ? ((InetSocketAddress) first).getPort() : 0;
            log.note(Event.BOUND, String.valueOf(port));
        } else if (act == Probe.Act.RESOLVE && !Callers.include("java.net.InetAddress.getLocalHost")) {
            log.note(Event.RESOLVED, first.toString());
        } else if (act == Probe.Act.START
                && !Callers.nearestIs(SUREFIRE)
                && !Callers.nearestIs("net.bytebuddy.agent.")) {
            log.note(Event.PROGRAM, ((String[]) first)[0]);
        } else if (act == Probe.Act.LOAD && second != null && !Callers.isOfJdk(((Class<?>) first).getName())) {
            if (new File(second.toString()).isAbsolute()) {
                paths.note(Event.LOADED, second.toString());
            } else {
                // Libraries try this before they unpack their own copy.
                log.note(
                        Event.LOADED,
                        System.mapLibraryName(second.toString())
                                + File.pathSeparator
                                + System.getProperty("java.library.path", ""));
            }
        }
    }

    /** Null for a packet of a connected socket. */
    private static @Nullable Object target(DatagramPacket packet) {
        return packet.getAddress() == null ? null : packet.getSocketAddress();
    }

    /** Of a message that one of Netty's channels sends. Null if the channel is connected, or the message has none. */
    private @Nullable Object recipient(Object message) {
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

    private void connect(@Nullable Object target) {
        if (target instanceof InetSocketAddress) {
            InetSocketAddress address = (InetSocketAddress) target;
            String server = (address.isUnresolved()
                            ? address.getHostString() + "/"
                            : address.getAddress().toString()) + " " + address.getPort();
            if (!log.has(Event.CONNECTED, server) && !Callers.nearestIs(SUREFIRE)) {
                log.note(Event.CONNECTED, server);
            }
        } else if (target != null && !Callers.nearestIs(SUREFIRE)) {
            paths.note(Event.DIALLED, target.toString());
        }
    }
}
