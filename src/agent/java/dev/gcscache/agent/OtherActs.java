package dev.gcscache.agent;

import java.io.File;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import org.jspecify.annotations.Nullable;

/** Turns what the JDK does with settings, sockets, programs and native code into events. */
final class OtherActs {
    private static final String SUREFIRE = "org.apache.maven.surefire.";

    private OtherActs() {}

    static void note(Probe.Act act, @Nullable Object first, @Nullable Object second, EventLog log) {
        switch (act) {
            case VARIABLE:
                log.note(Event.VARIABLE, String.valueOf(first));
                break;
            case ALL_VARIABLES:
                log.note(Event.ALL_VARIABLES, "");
                break;
            case PROPERTY:
                if (!log.has(Event.PROPERTY, String.valueOf(second)) && !isForReport()) {
                    log.note(Event.PROPERTY, String.valueOf(second));
                }
                break;
            case ALL_PROPERTIES:
            case REPLACE_PROPERTIES:
                // Surefire copies them all into its reports.
                if (!log.has(Event.ALL_PROPERTIES, "")
                        && (act == Probe.Act.REPLACE_PROPERTIES || !Callers.nearestIs(SUREFIRE))) {
                    log.note(Event.ALL_PROPERTIES, "");
                }
                break;
            case OPEN_SECURELY:
                log.note(Event.BLIND, "opened a file through a SecureDirectoryStream");
                break;
            case CALL_NATIVE:
                log.note(Event.BLIND, "called native code through a Linker");
                break;
            case CONTAINER:
                log.note(Event.BLIND, "used Testcontainers");
                break;
            case BEGIN_CLASS:
            case END_CLASS:
                // Until 3.0, the class is the entry's name, and its source is the provider.
                log.noteAgain(
                        act == Probe.Act.BEGIN_CLASS ? Event.CLASS_BEGAN : Event.CLASS_ENDED,
                        String.valueOf(first == null ? second : first));
                break;
            case FAIL:
                log.note(Event.FAILED, "");
                break;
            case END:
                log.note(Event.ENDED, "");
                log.flush();
                break;
            case EXIT:
                // Before 2.20, Surefire has no other sign of an orderly end.
                if (Integer.valueOf(0).equals(first) && Callers.nearestIs(SUREFIRE + "booter.ForkedBooter")) {
                    note(Probe.Act.END, null, null, log);
                }
                break;
            case SHUT_DOWN:
                log.flush();
                break;
            default:
                if (first != null) {
                    noteOutside(act, first, second, log);
                }
        }
    }

    /** Surefire asks for each property to list it in its reports. Older versions do that without the JDK's help. */
    private static boolean isForReport() {
        return Callers.nearestIs(SUREFIRE)
                && (Callers.include("sun.management.RuntimeImpl.getSystemProperties")
                        || Callers.nearestIs(SUREFIRE + "booter.ForkingRunListener"));
    }

    private static void noteOutside(Probe.Act act, Object first, @Nullable Object second, EventLog log) {
        if (act == Probe.Act.CONNECT) {
            connect(
                    first instanceof DatagramPacket
                            ? target((DatagramPacket) first)
                            : second == null ? first : new InetSocketAddress((InetAddress) first, (Integer) second),
                    log);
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
                log.notePath(Event.LOADED, second.toString());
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

    private static void connect(@Nullable Object target, EventLog log) {
        if (target == null || Callers.nearestIs(SUREFIRE)) {
            return;
        }
        if (target instanceof InetSocketAddress) {
            InetSocketAddress address = (InetSocketAddress) target;
            log.note(
                    Event.CONNECTED,
                    (address.isUnresolved()
                                    ? address.getHostString() + "/"
                                    : address.getAddress().toString()) + " " + address.getPort());
        } else {
            log.notePath(Event.DIALLED, target.toString());
        }
    }
}
