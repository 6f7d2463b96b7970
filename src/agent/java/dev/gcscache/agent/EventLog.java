package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Notes each event once. It writes nothing until the tests are over, since tools such as BlockHound fail a test whose thread
 * blocks. Past its limits it forgets all, and says only that.
 */
final class EventLog {
    private static final int SHARE_OF_HEAP = 16;
    private static final int BYTES_BESIDE_TEXT = 200;

    /** The events that can keep a run from being stored, and so are noted with their test classes. */
    private static final String BLAMED = "" + Event.BLIND + Event.WROTE + Event.LOADED + Event.DIALLED + Event.LINKED
            + Event.CONNECTED + Event.REFUSED + Event.LOOKED_UP + Event.RESOLVED + Event.PROGRAM + Event.DOCKER_SOUGHT
            + Event.DOCKER_REQUEST;

    /** For each text, the letters of its events, each followed by that of a state. */
    private final Map<String, String> events = new ConcurrentHashMap<>();

    private final List<String> order = new ArrayList<>();
    private final List<String> runningClasses = new CopyOnWriteArrayList<>();

    /** For a text, the test classes that caused its events. */
    private final Map<String, Set<String>> causes = new HashMap<>();

    private long room = Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP;
    private boolean ending;
    private volatile boolean full;

    /** Why an event is missing. It is set where even noting that might throw. */
    volatile @Nullable Throwable gap;

    /** From then on, each new event costs a look at the stack. */
    volatile boolean hasTestcontainers;

    /** Null in the JVM of Maven, and in those that run no tests. */
    volatile @Nullable ClassActs classes;

    final Path file;
    private final OutputStream out;

    private final BiPredicate<Character, String> admits;

    /** Notes the JVM's start. {@code admits} may keep later events out. */
    static EventLog begin(Path folder, long began, BiPredicate<Character, String> admits) throws IOException {
        EventLog log = new EventLog(folder, admits);
        log.put(Event.BEGAN, Event.NO_STATE, String.valueOf(began));
        log.put(Event.JAVA_HOME, Event.NO_STATE, System.getProperty("java.home"));
        log.put(Event.STARTED, Event.NO_STATE, System.getProperty("java.io.tmpdir"));
        return log;
    }

    private EventLog(Path folder, BiPredicate<Character, String> admits) throws IOException {
        this.admits = admits;
        file = create(folder);
        out = new BufferedOutputStream(Files.newOutputStream(file));
    }

    /** A temporary file's name would set up the JDK's source of chance before the tests can. */
    private static Path create(Path folder) throws IOException {
        for (int number = 0; ; number++) {
            try {
                return Files.createFile(folder.resolve(number + ".events"));
            } catch (FileAlreadyExistsException taken) {
                // Another fork has it.
            }
        }
    }

    boolean isFull() {
        return full;
    }

    /** The letters of the events and states that have been noted of a text. */
    String of(String text) {
        return events.getOrDefault(text, "");
    }

    boolean has(char event, String text) {
        boolean has = of(text).indexOf(event) >= 0;
        if (has) {
            touch(event, text);
        }
        return has;
    }

    /** Whoever asks whether an event has been noted is about to leave it out, so that is when it happens again. */
    private void touch(char event, String text) {
        ClassActs followed = classes;
        if (followed != null) {
            followed.subjects.touch(event, text);
        }
    }

    /** Whether the reading of a file in one of the project's entries is noted by the class, and so need not count whole. */
    boolean takesAsClass(String entry, String name) {
        ClassActs followed = classes;
        return followed != null && followed.takesRead(entry, name);
    }

    void note(char event, String text) {
        if (!has(event, text)) {
            add(event, Event.NO_STATE, text);
        } else {
            blame(event, text);
        }
    }

    /** Notes an event in the place of another, which it makes void. */
    void replace(char outdated, char event, String text) {
        if (has(event, text)) {
            blame(event, text);
        } else if (isAdmitted(event, text)) {
            synchronized (this) {
                if (has(outdated, text)) {
                    events.put(text, of(text).replace("" + outdated + Event.NO_STATE, ""));
                }
                put(event, Event.NO_STATE, text);
            }
            blame(event, text);
        }
    }

    /** Notes an event even if it has been noted before. */
    void add(char event, char state, String text) {
        if (isAdmitted(event, text)) {
            put(event, state, text);
            touch(event, text);
            blame(event, text);
        }
    }

    private boolean isAdmitted(char event, String text) {
        return admits.test(event, text) && !(hasTestcontainers && ContainerActs.isOfMachine(event, text));
    }

    void noteClass(boolean begins, String name) {
        put(begins ? Event.CLASS_BEGAN : Event.CLASS_ENDED, Event.NO_STATE, name);
        if (begins) {
            runningClasses.add(name);
        } else {
            runningClasses.remove(name);
        }
    }

    /** Of several classes that run at once, those on the stack are the cause, or else any may be. */
    private void blame(char event, String text) {
        if (runningClasses.isEmpty() || BLAMED.indexOf(event) < 0) {
            return;
        }
        Set<String> classes = new HashSet<>();
        if (runningClasses.size() > 1) {
            for (StackTraceElement caller : Callers.all()) {
                classes.add(caller.getClassName());
            }
            classes.retainAll(runningClasses);
        }
        synchronized (this) {
            Set<String> known = causes.getOrDefault(text, Collections.<String>emptySet());
            if (classes.isEmpty()) {
                classes.addAll(runningClasses);
            }
            if (!full && !known.containsAll(classes)) {
                classes.addAll(known);
                // Most have one, and that costs little beside the text.
                causes.put(
                        text,
                        classes.size() == 1
                                ? Collections.singleton(classes.iterator().next())
                                : classes);
            }
        }
    }

    private synchronized void put(char event, char state, String text) {
        if (full) {
            return;
        }
        if (events.put(text, of(text) + event + state) == null) {
            order.add(text);
            room -= BYTES_BESIDE_TEXT + 2L * text.length();
        }
        if (room < 0 || order.size() > Event.LIMIT) {
            full = true;
            events.clear();
            order.clear();
            causes.clear();
        }
        if (ending) {
            write(Collections.singletonList(text), "" + event + state);
        }
    }

    /** From here on, the JVM may halt at any time, so each event is written at once. */
    synchronized void flush() {
        write(ending ? Collections.<String>emptyList() : order, null);
        ending = true;
    }

    /** For a JVM that lives on. */
    synchronized void close() throws IOException {
        flush();
        put(Event.EXITED, Event.NO_STATE, "");
        full = true;
        events.clear();
        order.clear();
        out.close();
    }

    /** Without {@code only}, all events of the texts. */
    private void write(List<String> texts, @Nullable String only) {
        // An interrupt would close the stream.
        boolean interrupted = Thread.interrupted();
        try {
            for (String text : texts) {
                write(only == null ? of(text) : only, text);
                if (causes.containsKey(text)) {
                    write("" + Event.CAUSE + Event.NO_STATE, String.join("\n", causes.get(text)));
                }
            }
            Throwable cause = gap;
            if (full) {
                write("" + Event.BLIND + Event.NO_STATE, room < 0 ? Event.TOO_MUCH_FOR_HEAP : Event.TOO_MUCH);
            } else if (cause != null) {
                write(
                        "" + Event.BLIND + Event.NO_STATE,
                        "kept the agent from observing it, with "
                                + cause.getClass().getName());
            }
            out.flush();
        } catch (IOException noSpace) {
            // A log with a gap must not look whole.
            gap = noSpace;
            file.toFile().renameTo(file.resolveSibling("broken").toFile());
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void write(String letters, String text) throws IOException {
        for (int at = 0; at < letters.length(); at += 2) {
            out.write((letters.substring(at, at + 2) + text.replace('\0', ' ') + '\0').getBytes(UTF_8));
        }
    }
}
