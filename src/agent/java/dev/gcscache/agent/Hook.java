package dev.gcscache.agent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Methods that call the {@link Probe}, and what they hand it. The names are those of every JDK from 8 on. */
final class Hook {
    /** What can be handed over, besides a parameter by its index. */
    static final int NOTHING = -1;

    static final int THIS = -2;

    /** The field of a {@code File}, which no subclass can fake. */
    static final int PATH = -3;

    /** The call then comes at the method's end, as it does for {@link #THIS_AT_END}. */
    static final int RESULT = -4;

    static final int THIS_AT_END = -5;

    /** What Surefire's entry for a report, the first parameter, gives as its name and as that of its source. */
    static final int NAME = -6;

    static final int SOURCE_NAME = -7;

    static final String TEXT = "(Ljava/lang/String;";
    static final String OBJECT = "(Ljava/lang/Object;";
    private static final String ADDRESS = "(Ljava/net/SocketAddress;";
    private static final String NETTY = "netty/channel/unix/Socket";
    /** The package has another name in each version. */
    private static final String JACOCO = "/core/runtime/RuntimeData";

    private static final Map<String, List<Hook>> BY_CLASS = new HashMap<>();

    final Probe.Act act;
    final int first;
    final int second;
    private final List<String> methods;
    private final String parameters;

    static {
        FileHooks.addAll();
        classes();
        SettingHooks.addAll();
        network();
        others();
        containers();
        netty();
        surefire();
    }

    private Hook(String methods, String parameters, Probe.Act act, int first, int second) {
        this.methods = Arrays.asList(methods.split(" ", -1));
        this.parameters = parameters;
        this.act = act;
        this.first = first;
        this.second = second;
    }

    private static void network() {
        String channels = "sun/nio/ch/SocketChannelImpl sun/nio/ch/UnixAsynchronousSocketChannelImpl";
        add("java/net/Socket", "connect", ADDRESS + "I", Probe.Act.BEGIN_CONNECT, 0, NOTHING);
        add("java/net/Socket", "connect", ADDRESS + "I", Probe.Act.CONNECTED, THIS_AT_END, 0);
        add(channels, "connect blockingConnect implConnect", ADDRESS, Probe.Act.BEGIN_CONNECT, 0, THIS);
        add(
                "sun/nio/ch/Net",
                "connect",
                "(Ljava/net/ProtocolFamily;Ljava/io/FileDescriptor;Ljava/net/InetAddress;I",
                Probe.Act.ASK_SYSTEM_TO_CONNECT,
                2,
                3);
        add(
                "java/net/AbstractPlainSocketImpl",
                "doConnect",
                "(Ljava/net/InetAddress;I",
                Probe.Act.ASK_SYSTEM_TO_CONNECT,
                0,
                1);
        add("sun/nio/ch/WindowsAsynchronousSocketChannelImpl", "implConnect", ADDRESS, Probe.Act.SEND, 0, NOTHING);
        add(NETTY, "connect", ADDRESS, Probe.Act.ASK_SYSTEM_TO_CONNECT, 0, THIS);
        add(channels + " " + NETTY, "finishConnect finish", "(", Probe.Act.FINISH_CONNECT, THIS, NOTHING);
        add("java/net/ConnectException", "<init>", TEXT, Probe.Act.REFUSE, THIS_AT_END, NOTHING);
        add("java/net/DatagramSocket", "connect", ADDRESS, Probe.Act.SEND, 0, NOTHING);
        add("java/net/AbstractPlainDatagramSocketImpl", "connect", "(Ljava/net/InetAddress;I", Probe.Act.SEND, 0, 1);
        add("java/net/DatagramSocket java/net/MulticastSocket", "send", "(", Probe.Act.SEND, 0, NOTHING);
        add(
                "sun/nio/ch/DatagramChannelImpl",
                "send",
                "(Ljava/nio/ByteBuffer;Ljava/net/SocketAddress;",
                Probe.Act.SEND,
                1,
                NOTHING);
        add("sun/nio/ch/Net " + NETTY, "localAddress", "(", Probe.Act.BIND, RESULT, NOTHING);
        add("java/net/ServerSocket java/net/DatagramSocket", "bind", ADDRESS, Probe.Act.BIND, THIS_AT_END, NOTHING);
        add(
                "sun/nio/ch/UnixDomainSockets",
                "bind",
                "(Ljava/io/FileDescriptor;Ljava/nio/file/Path;",
                Probe.Act.WRITE,
                1,
                NOTHING);
        add(
                "sun/nio/ch/UnixDomainSockets",
                "connect",
                "(Ljava/io/FileDescriptor;Ljava/nio/file/Path;",
                Probe.Act.DIAL,
                1,
                NOTHING);
        add("java/net/InetAddress", "getAddressesFromNameService", TEXT, Probe.Act.RESOLVE, 0, NOTHING);
        add("java/net/InetAddress", "getAddressesFromNameService", TEXT, Probe.Act.RESOLVED, RESULT, 0);
        add("java/net/InetAddress", "isReachable", "(Ljava/net/NetworkInterface;", Probe.Act.RESOLVED, THIS, NOTHING);
    }

    /** What a test class does with the project's classes, and leaves in the JVM. */
    private static void classes() {
        add(
                "java/lang/Class",
                "privateGetDeclaredMethods privateGetDeclaredConstructors privateGetPublicMethods getDeclaredClasses getClasses"
                        + " privateGetDeclaredFields privateGetPublicFields",
                "(",
                Probe.Act.REFLECT,
                THIS,
                NOTHING);
        add("java/lang/Class", "annotationData", "(", Probe.Act.INSPECT, THIS, NOTHING);
        add("java/lang/Class java/lang/ClassLoader", "forName loadClass", TEXT, Probe.Act.INSPECT, RESULT, NOTHING);
        add(
                "java/lang/invoke/MethodHandles$Lookup",
                "resolveOrFail",
                "(BLjava/lang/Class;",
                Probe.Act.REFLECT,
                1,
                NOTHING);
        add("java/util/Locale java/util/TimeZone", "setDefault", "(L", Probe.Act.SET_DEFAULT, 0, NOTHING);
        add("java/lang/System", "setIn setOut setErr", "(L", Probe.Act.SET_DEFAULT, 0, NOTHING);
        add(
                "org/springframework/test/context/cache/DefaultCacheAwareContextLoaderDelegate",
                "loadContext",
                "(L",
                Probe.Act.USE_CONTEXT,
                0,
                NOTHING);
        add(JACOCO, "getExecutionData", "(Ljava/lang/Long;", Probe.Act.COVER, RESULT, NOTHING);
    }

    private static void others() {
        add("java/lang/ProcessImpl", "start", "([Ljava/lang/String;", Probe.Act.START, 0, NOTHING);
        add("java/lang/Runtime", "load0 loadLibrary0", "(Ljava/lang/Class;Ljava/lang/String;", Probe.Act.LOAD, 0, 1);
        add("jdk/internal/foreign/abi/AbstractLinker", "downcallHandle", "(", Probe.Act.CALL_NATIVE, NOTHING, NOTHING);
    }

    private static void containers() {
        String factory = "org/testcontainers/DockerClientFactory";
        String strategy = "org/testcontainers/dockerclient/DockerClientProviderStrategy";
        String api = "com/github/dockerjava/api/";
        add(
                factory + " " + strategy + " org/testcontainers/utility/TestcontainersConfiguration",
                "<clinit>",
                "(",
                Probe.Act.LOAD_TESTCONTAINERS,
                NOTHING,
                NOTHING);
        add(factory + " " + strategy, "client getFirstValidStrategy", "(", Probe.Act.SEEK_DOCKER, NOTHING, NOTHING);
        add(factory, "client", "(", Probe.Act.FIND_DOCKER, RESULT, NOTHING);
        add(strategy, "getDockerHostIpAddress", "(", Probe.Act.DOCKER_HOST, RESULT, NOTHING);
        add(
                "com/github/dockerjava/zerodep/ApacheDockerHttpClientImpl",
                "execute",
                "(L",
                Probe.Act.ASK_DOCKER,
                0,
                NOTHING);
        add(
                api + "command/CreateContainerResponse " + api + "command/CreateNetworkResponse",
                "getId",
                "(",
                Probe.Act.DOCKER_ID,
                RESULT,
                NOTHING);
        add(api + "model/Ports$Binding", "getHostPortSpec", "(", Probe.Act.DOCKER_PORT, RESULT, NOTHING);
    }

    /** These reach the system without Netty's {@code Socket.connect}: io_uring, TCP Fast Open, and packets. */
    private static void netty() {
        add(
                "netty/channel/uring/AbstractIoUringChannel$AbstractUringUnsafe"
                        + " netty/incubator/channel/uring/AbstractIOUringChannel$AbstractUringUnsafe"
                        + " netty/channel/epoll/AbstractEpollChannel netty/channel/kqueue/AbstractKQueueChannel",
                "connect doConnect",
                ADDRESS,
                Probe.Act.CONNECT,
                0,
                NOTHING);
        add(
                "netty/channel/uring/IoUringDatagramChannel netty/incubator/channel/uring/IOUringDatagramChannel"
                        + " netty/channel/epoll/EpollDatagramChannel netty/channel/kqueue/KQueueDatagramChannel",
                "filterOutboundMessage",
                OBJECT,
                Probe.Act.SEND,
                0,
                NOTHING);
    }

    private static void surefire() {
        String listener =
                "org/apache/maven/surefire/booter/ForkingRunListener org/apache/maven/surefire/api/booter/ForkingRunListener";
        add(listener, "testSetStarting", "(L", Probe.Act.BEGIN_CLASS, NAME, SOURCE_NAME);
        add(listener, "testSetCompleted", "(L", Probe.Act.END_CLASS, NAME, SOURCE_NAME);
        add(listener, "testFailed testError", "(L", Probe.Act.FAIL, NOTHING, NOTHING);
        add(listener, "testSkipped testAssumptionFailure", "(L", Probe.Act.SKIP, NOTHING, NOTHING);
        // Surefire does not hear of a nested class, a factory or a template that is left out.
        add("org/junit/platform/engine/TestExecutionResult", "aborted", "(", Probe.Act.SKIP, NOTHING, NOTHING);
        add(
                "org/junit/platform/launcher/core/ExecutionListenerAdapter",
                "executionSkipped",
                "(",
                Probe.Act.SKIP,
                NOTHING,
                NOTHING);
        add("org/apache/maven/surefire/booter/ForkedBooter", "acknowledgedExit", "(", Probe.Act.END, NOTHING, NOTHING);
        add("java/lang/Runtime", "exit", "(I", Probe.Act.EXIT, 0, NOTHING);
        add("java/lang/Shutdown", "runHooks", "(", Probe.Act.SHUT_DOWN, NOTHING, NOTHING);
    }

    /** Call before the tests start. */
    static void add(String classes, String methods, String parameters, Probe.Act act, int first, int second) {
        for (String name : classes.split(" ", -1)) {
            List<Hook> hooks = new ArrayList<>(of(name));
            hooks.add(new Hook(methods, parameters, act, first, second));
            BY_CLASS.put(name, hooks);
        }
    }

    /** Netty's native transports have sockets of their own, and come shaded under many names. */
    static List<Hook> of(String type) {
        return BY_CLASS.getOrDefault(
                type.startsWith("org/jacoco/agent/") && type.endsWith(JACOCO)
                        ? JACOCO
                        : type.substring(Math.max(0, type.lastIndexOf("netty/"))),
                Collections.<Hook>emptyList());
    }

    /** The JDK's classes that have a hook for the JVM of Maven. There, other hooks show all that some classes of Java 8 would. */
    static List<String> classesInMaven() {
        List<String> names = new ArrayList<>();
        BY_CLASS.forEach((name, hooks) -> {
            if (name.matches("(java|sun|jdk)/.*(?<!Hashtable|PlainSocketImpl|MulticastSocket)")
                    && hooks.stream().anyMatch(Hook::mattersInMaven)) {
                names.add(name);
            }
        });
        return names;
    }

    /** There, a jar counts whole, no code is the project's own, and a failed connection counts as a made one does. */
    boolean mattersInMaven() {
        switch (act) {
            case BEGIN_CONNECT:
                return second != THIS;
            case ASK_ENTRY:
            case READ_ENTRY:
            case LIST_ENTRIES:
            case GET_MANIFEST:
            case ASK_MANIFEST:
            case ASK_PACKAGE:
            case ASK_CLASS_PATH:
            case SET_PROPERTY:
            case USE_ZONE:
            case REFLECT:
            case INSPECT:
            case SET_DEFAULT:
            case FINISH_CONNECT:
            case CONNECTED:
            case REFUSE:
            case EXIT:
            case SHUT_DOWN:
                return false;
            default:
                return true;
        }
    }

    boolean fits(String method, String descriptor) {
        return methods.contains(method)
                && descriptor.startsWith(parameters)
                && (first != RESULT || descriptor.endsWith(";"));
    }

    boolean isAtEnd() {
        return first == RESULT || first == THIS_AT_END;
    }
}
