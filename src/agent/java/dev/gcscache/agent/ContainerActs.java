package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import org.jspecify.annotations.Nullable;

/** Notes what Testcontainers asks of Docker, and tells its own looks at the machine from what the tests use. */
final class ContainerActs {
    private static final String[] OWN = {"org.testcontainers.", "com.github.dockerjava."};

    /** It packs files and opens sockets with these, which ask for the user's name and look at the system. */
    private static final String[] HELPERS = {"org.apache.commons.compress.", "org.apache.commons.lang3.", "com.sun.jna."
    };

    /** This code finds Docker, signs in and talks to it. */
    private static final String[] OF_MACHINE = ("com.github.dockerjava.zerodep. com.github.dockerjava.transport."
                    + " org.testcontainers.dockerclient. org.testcontainers.DockerClientFactory"
                    + " org.testcontainers.utility.TestcontainersConfiguration org.testcontainers.utility.RegistryAuthLocator"
                    + " org.testcontainers.utility.ResourceReaper org.testcontainers.utility.ComparableVersion"
                    + " org.testcontainers.shaded.org.apache.commons.lang3.SystemUtils")
            .split(" ", -1);

    /** Testcontainers reads this file of the user's home as it reads the class path, and notes there how it has found Docker. */
    private static final String SETTINGS = File.separator + ".testcontainers.properties";

    /** This code starts a container only to learn about the machine. */
    private static final String[] PROBES = {
        "org.testcontainers.DockerClientFactory.checkMountableFile",
        "org.testcontainers.dockerclient.DockerClientConfigUtils"
    };

    /** What is read through these lies on the class path, and counts whoever asks. */
    private static final String[] CLASS_PATH = {
        "java.lang.ClassLoader", "java.net.URL", "java.util.ServiceLoader", "jdk.internal.loader."
    };

    private static final String LOOKS = ""
            + Event.ASKED
            + Event.READ
            + Event.LISTED
            + Event.DIALLED
            + Event.VARIABLE
            + Event.ALL_VARIABLES
            + Event.PROPERTY
            + Event.ALL_PROPERTIES
            + Event.CONNECTED
            + Event.REFUSED
            + Event.LOOKED_UP
            + Event.RESOLVED
            + Event.PROGRAM;

    private ContainerActs() {}

    /** False for an act of another kind. */
    static boolean note(Probe.Act act, @Nullable Object first, EventLog log) {
        switch (act) {
            case LOAD_TESTCONTAINERS:
                log.hasTestcontainers = true;
                break;
            case SEEK_DOCKER:
                log.note(Event.DOCKER_SOUGHT, "Docker");
                break;
            case FIND_DOCKER:
                log.note(Event.DOCKER_FOUND, "");
                break;
            case ASK_DOCKER:
                if (first != null && !isCalledBy(PROBES)) {
                    noteRequest(first, log);
                }
                break;
            case DOCKER_HOST:
                log.note(Event.DOCKER_HOST, String.valueOf(first));
                break;
            case DOCKER_ID:
                log.note(Event.DOCKER_ID, String.valueOf(first));
                break;
            case DOCKER_PORT:
                log.note(Event.DOCKER_PORT, String.valueOf(first));
                break;
            default:
                return false;
        }
        return true;
    }

    private static void noteRequest(Object request, EventLog log) {
        try {
            // The request's own class is not public.
            Class<?> type = request.getClass().getSuperclass();
            String line = type.getMethod("method").invoke(request) + " "
                    + type.getMethod("path").invoke(request);
            byte[] body = line.contains("/create")
                    ? (byte[]) type.getMethod("bodyBytes").invoke(request)
                    : null;
            log.note(Event.DOCKER_REQUEST, line + "\n" + (body == null ? "" : new String(body, UTF_8)));
        } catch (ReflectiveOperationException e) {
            log.gap = e;
        }
    }

    /** Whether this thread's event is one of Testcontainers' looks at the machine. */
    static boolean isOfMachine(char event, String text) {
        if (event == Event.PROPERTY && (text.equals("user.name") || text.equals("os.version"))) {
            return isCalledBy(OWN);
        }
        return text.endsWith(SETTINGS) || (LOOKS.indexOf(event) >= 0 && isCalledBy(OF_MACHINE));
    }

    /** With nothing but the library and the JDK between that code and here. What the JDK reads once, it reads for all. */
    private static boolean isCalledBy(String[] code) {
        boolean inLibrary = false;
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            String method = frame.getClassName() + "." + frame.getMethodName();
            if (startsWithAny(method, code)) {
                return true;
            } else if (startsWithAny(method, OWN) || startsWithAny(method, HELPERS)) {
                inLibrary = true;
            } else if (!Callers.isOfJdk(method)
                    || (!inLibrary && (method.endsWith("<clinit>") || startsWithAny(method, CLASS_PATH)))) {
                return false;
            }
        }
        return false;
    }

    private static boolean startsWithAny(String text, String[] starts) {
        for (String start : starts) {
            if (text.startsWith(start)) {
                return true;
            }
        }
        return false;
    }
}
