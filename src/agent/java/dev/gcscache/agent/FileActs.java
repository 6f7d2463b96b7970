package dev.gcscache.agent;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Turns what the JDK does with files into events. */
final class FileActs {
    /** The flag with which {@code RandomAccessFile} opens a file for writing. */
    private static final int READ_WRITE = 2;

    private final EventLog log;
    private final JarActs jars;
    private final PathNotes paths;
    private final WatchedPaths watched;

    FileActs(EventLog log, PathNotes paths, WatchedPaths watched) {
        this.log = log;
        this.jars = new JarActs(log, watched);
        this.paths = paths;
        this.watched = watched;
    }

    /** False for an act of another kind. A null argument is left for the JDK to refuse. */
    boolean note(Probe.Act act, @Nullable Object first, @Nullable Object second) throws IOException {
        if (act == Probe.Act.ASK_INFO) {
            log.note(Event.INFO_KEY, first == null ? "" : first.toString());
            return true;
        } else if (jars.note(act, first, second)) {
            return true;
        } else if (first instanceof ZipFile && act == Probe.Act.READ) {
            paths.note(Event.READ, ((ZipFile) first).getName());
            return true;
        } else if (!(first instanceof String || first instanceof Path || first instanceof File)) {
            return false;
        }
        String path = first.toString();
        switch (act) {
            case ASK:
                paths.note(Event.ASKED, path);
                return true;
            case READ:
                paths.note(Event.READ, path);
                return true;
            case LIST:
                paths.note(Event.LISTED, path);
                return true;
            case WRITE:
                paths.note(Event.WROTE, path);
                return true;
            case CREATE:
                paths.noteNew(path);
                return true;
            case DIAL:
                paths.note(Event.DIALLED, path);
                return true;
            case OPEN_ZIP:
                if (!watched.isJar(path)) {
                    paths.note(Event.READ, path);
                }
                return true;
            default:
                return second != null && notePair(act, first, second);
        }
    }

    private boolean notePair(Probe.Act act, Object first, Object second) {
        String path = first.toString();
        if (act == Probe.Act.OPEN) {
            Set<?> options = (Set<?>) second;
            boolean writes = options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND);
            opened(path, !writes || options.contains(StandardOpenOption.READ), writes);
        } else if (act == Probe.Act.OPEN_AT_RANDOM) {
            // What a ZipFile reads of a watched jar is noted by the entry.
            opened(
                    path,
                    !(watched.isJar(path) && Callers.include("java.util.zip.ZipFile")),
                    ((Integer) second & READ_WRITE) != 0);
        } else if (act == Probe.Act.COPY || act == Probe.Act.MOVE) {
            opened(path, true, act == Probe.Act.MOVE);
            paths.note(Event.WROTE, second.toString());
        } else if (act == Probe.Act.LINK) {
            paths.note(Event.WROTE, path);
            paths.note(
                    Event.LINKED,
                    ((Path) first).resolveSibling(second.toString()).toString());
        } else {
            return false;
        }
        return true;
    }

    private void opened(String path, boolean reads, boolean writes) {
        if (writes) {
            paths.note(Event.WROTE, path);
        }
        if (reads) {
            paths.note(Event.READ, path);
        }
    }
}
