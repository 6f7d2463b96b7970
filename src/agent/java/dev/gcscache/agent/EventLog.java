package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Notes each event once. It writes nothing until the tests are over, since tools such as BlockHound fail a test whose thread
 * blocks. It goes to the file system's provider, which no test can have mocked.
 */
final class EventLog {
    private final FileSystem disk = FileSystems.getDefault();
    private final Set<String> noted = ConcurrentHashMap.newKeySet();
    private final Set<String> jars = new HashSet<>();
    private final List<String> folders = new ArrayList<>();
    private final Queue<String> pending = new ConcurrentLinkedQueue<>();
    private volatile boolean ending;

    /** Why an event is missing. It is set where even noting that might throw. */
    volatile @Nullable Throwable gap;

    private final Path file;
    private final OutputStream out;

    EventLog(Path folder) throws IOException {
        for (String entry : new String(Files.readAllBytes(folder.resolve(Event.WATCHED)), UTF_8).split("\0", -1)) {
            if (new File(entry).isFile()) {
                jars.add(entry);
            } else if (!entry.isEmpty()) {
                folders.add(entry + disk.getSeparator());
            }
        }
        file = create(folder);
        out = Files.newOutputStream(file);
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

    boolean watchesJar(String path) {
        return jars.contains(path);
    }

    boolean has(char event, String text) {
        return noted.contains(event + text);
    }

    void note(char event, String text) {
        if (noted.add(event + text)) {
            write(event, Event.NO_STATE, text);
        }
    }

    void noteAgain(char event, String text) {
        write(event, Event.NO_STATE, text);
    }

    void notePath(char event, String name) {
        if (!noted.add(event + name)) {
            return;
        }
        // Each class of each library is first looked for in these folders.
        if (event != Event.WROTE && isInWatchedFolder(name)) {
            write(event, Event.NO_STATE, name);
            return;
        }
        try {
            Path path = disk.getPath(name).toAbsolutePath();
            write(event, state(path), path.toString());
        } catch (InvalidPathException noFile) {
            // No machine has a file of this name.
        }
    }

    void noteNew(String name) {
        write(Event.WROTE, Event.ABSENT, disk.getPath(name).toAbsolutePath().toString());
    }

    private boolean isInWatchedFolder(String name) {
        for (String folder : folders) {
            if (name.startsWith(folder)) {
                return !name.contains("..");
            }
        }
        return false;
    }

    private char state(Path path) {
        try {
            return disk.provider()
                            .readAttributes(path, BasicFileAttributes.class)
                            .isDirectory()
                    ? Event.FOLDER
                    : Event.FILE;
        } catch (IOException absent) {
            return Event.ABSENT;
        }
    }

    private void write(char event, char state, String text) {
        pending.add("" + event + state + text.replace('\0', ' ') + '\0');
        if (ending) {
            flush();
        }
    }

    /** From here on, the JVM may halt at any time, so each event is written at once. */
    synchronized void flush() {
        ending = true;
        StringBuilder events = new StringBuilder();
        for (String event = pending.poll(); event != null; event = pending.poll()) {
            events.append(event);
        }
        Throwable cause = gap;
        if (cause != null) {
            events.append("" + Event.BLIND + Event.NO_STATE + "kept the agent from observing it, with "
                    + cause.getClass().getName() + '\0');
        }
        // An interrupt would close the stream.
        boolean interrupted = Thread.interrupted();
        try {
            out.write(events.toString().getBytes(UTF_8));
        } catch (IOException full) {
            // A log with a gap must not look whole.
            file.toFile().renameTo(file.resolveSibling("broken").toFile());
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
