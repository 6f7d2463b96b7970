package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ends a running command and its children when the build ends first. An orphan would go on writing into the
 * directories while the next build restores or stores them.
 */
final class ProcessTree implements AutoCloseable {
    private static final long FOLLOW_NANOS = Duration.ofMillis(250).toNanos();
    private static final Duration GRACE = Duration.ofSeconds(2);

    /**
     * No hook runs on {@code kill -9}, but this shell's input ends. It then kills the processes on the last line, and
     * those that they have started since, where the system tells.
     */
    private static final String WATCHDOG = """
            trap '' HUP INT TERM
            end() {
              kill -s STOP "$1" || return
              for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
              kill -s KILL "$1"
            }
            last=
            while read -r line; do last=$line; done
            for id in $last; do end "$id"; done
            """;

    private final Process process;
    private final Thread hook = new Thread(this::stop, "gcs-cache-exit");
    private List<ProcessHandle> members = List.of();
    private @Nullable Process watchdog;
    private long nextLook = System.nanoTime();

    ProcessTree(Process process) {
        this.process = process;
    }

    /** A POSIX shell that runs the script only once {@link #guard} lets it, so that it is never unguarded. */
    static List<String> heldBack(String script) {
        return List.of("/bin/sh", "-c", "read -r _ && exec /bin/sh -c \"$1\"", "sh", script);
    }

    /** Throws {@link IllegalStateException} if the JVM is exiting, as {@link #close} does. */
    void guard(boolean posix) throws IOException {
        Runtime.getRuntime().addShutdownHook(hook);
        if (posix) {
            watchdog = new ProcessBuilder("/bin/sh", "-c", WATCHDOG)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            follow();
            process.getOutputStream().write('\n');
        }
    }

    /** Keeps up with the processes that the command starts. It may be called often. */
    synchronized void follow() {
        if (System.nanoTime() - nextLook >= 0 && process.isAlive()) {
            look();
            nextLook = System.nanoTime() + FOLLOW_NANOS;
        }
    }

    private void look() {
        members = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        tell(members.stream().map(member -> Long.toString(member.pid())).collect(Collectors.joining(" ")));
    }

    private void tell(String line) {
        if (watchdog != null) {
            try {
                watchdog.getOutputStream().write((line + "\n").getBytes(UTF_8));
                watchdog.getOutputStream().flush();
            } catch (IOException e) {
                // Somebody has killed the watchdog, which is no reason to fail the command.
            }
        }
    }

    /** Asks first, so that the command can clean up. Ctrl-C may have ended the shell before its children. */
    private synchronized void stop() {
        if (process.isAlive()) {
            look();
        }
        members.forEach(ProcessHandle::destroy);
        long deadline = System.nanoTime() + GRACE.toNanos();
        while (members.stream().anyMatch(ProcessHandle::isAlive) && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(FOLLOW_NANOS / 10);
        }
        members.stream()
                .filter(ProcessHandle::isAlive)
                .flatMap(member -> Stream.concat(Stream.of(member), member.descendants()))
                .toList()
                .forEach(ProcessHandle::destroyForcibly);
        members = List.of();
    }

    /** What a command that ended by itself has left running, such as a build daemon, stays. */
    @Override
    public synchronized void close() {
        if (process.isAlive()) {
            stop();
        }
        tell("");
        if (watchdog != null) {
            watchdog.destroyForcibly().onExit().join();
        }
        Runtime.getRuntime().removeShutdownHook(hook);
    }
}
