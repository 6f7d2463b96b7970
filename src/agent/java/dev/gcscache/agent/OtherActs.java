package dev.gcscache.agent;

import java.io.File;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Turns what the JDK does with the clock, programs and native code into events. */
final class OtherActs {
    static final String SUREFIRE = "org.apache.maven.surefire.";

    private final EventLog log;
    private final PathNotes paths;
    private final NetworkActs network;

    OtherActs(EventLog log, PathNotes paths) {
        this.log = log;
        this.paths = paths;
        this.network = new NetworkActs(log, paths);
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
            case BEGIN_CLASS:
            case END_CLASS:
                // Until 3.0, the class is the entry's name, and its source is the provider.
                log.noteClass(act == Probe.Act.BEGIN_CLASS, String.valueOf(first == null ? second : first));
                break;
            case FAIL:
                log.note(Event.FAILED, "");
                break;
            case SKIP:
                log.note(Event.ABORTED, Probe.SKIP);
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
                if (!ContainerActs.note(act, first, log) && first != null && !network.note(act, first, second)) {
                    noteOutside(act, first, second);
                }
        }
    }

    private void noteOutside(Probe.Act act, Object first, @Nullable Object second) {
        if (act == Probe.Act.USE_ZONE) {
            log.note(Event.ZONE, ((TimeZone) first).getID());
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
}
