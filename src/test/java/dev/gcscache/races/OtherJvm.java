package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.machine.IoSupplier;
import dev.gcscache.testing.ChildJvm;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Runs a workspace's goals in a JVM of its own, which a test may end. */
final class OtherJvm implements AutoCloseable {
    private static final List<String> PARAMETERS = List.of(
            "bucketUrl", "endpoint", "cacheName", "compression", "checksumValue", "cacheableCommand", "failOnError");

    private final Process process;
    private final Path log;

    OtherJvm(Workspace machine, String... goals) throws IOException {
        Path root = machine.module().getParent();
        log = Files.createTempFile(root, "jvm", ".log");
        List<String> arguments = new ArrayList<>(List.of(root.toString(), String.join(",", goals)));
        PARAMETERS.forEach(
                name -> arguments.add(Objects.toString(machine.options().text(name), "")));
        process = new ChildJvm(root)
                .command(OtherJvm.class, arguments.toArray(String[]::new))
                .redirectOutput(log.toFile())
                .start();
    }

    public static void main(String[] arguments) throws IOException {
        Workspace machine = Versions.cachingBoth(new Workspace(Path.of(arguments[0])).asTheOnlyGoal());
        for (int i = 0; i < PARAMETERS.size(); i++) {
            machine.set(PARAMETERS.get(i), arguments[i + 2]);
        }
        for (String goal : Text.split(arguments[1], ',')) {
            switch (goal) {
                case "load" -> machine.load();
                case "store" -> machine.store();
                default -> machine.cached();
            }
        }
    }

    /** Waits until the condition holds, while the JVM lives. */
    void reach(IoSupplier<Boolean> condition) throws IOException {
        while (!condition.get()) {
            assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
            CancelledException.sleep(Duration.ofMillis(20));
        }
    }

    /** SIGKILL or SIGTERM. The JVM takes the second as it takes Ctrl-C, which a background job would ignore. */
    void end(boolean kill) throws IOException {
        if (kill) {
            process.destroyForcibly();
        } else {
            process.destroy();
        }
        awaitStatus(kill ? 137 : 143);
    }

    void awaitStatus(int expected) throws IOException {
        int status = process.onExit().join().exitValue();
        assertThat(status).as(Files.readString(log)).isEqualTo(expected);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
