package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds in JVMs of their own, which race, or end by Ctrl-C or {@code kill -9}. */
@EnabledOnOs(OS.LINUX)
@Timeout(180)
class EndedBuildTest {
    @TempDir
    Path root;

    @ParameterizedTest(name = "{0}, killed: {1}")
    @CsvSource({"gzip, false", "zstd, true", "none, false"})
    void anEndedLoadLeavesTheTargetsAndTheNextRunClearsUp(String compression, boolean kill) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.BUCKET, root)) {
            Versions.write(Versions.machine(store), "new")
                    .set("compression", compression)
                    .store();
            Workspace reader = Versions.write(Versions.machine(store), "old");
            Map<String, String> before = Versions.of(reader);
            List<Map<String, String>> targets = Versions.exactly(reader);
            Faults.Rule stall = store.server()
                    .faults()
                    .always(
                            request -> request.kind() == RequestRecord.Kind.DOWNLOAD
                                    && request.object().matches(".*(/b/lib/data|-b\\.tar\\..*)"),
                            Fault.stallResponse(1));
            try (OtherJvm jvm = new OtherJvm(reader, "load")) {
                jvm.reach(() -> stall.hits() > 0);
                jvm.end(kill);
            }
            assertThat(Versions.exactly(reader)).isEqualTo(targets);
            assertThat(Versions.of(reader).equals(before)).as("no leftovers").isEqualTo(!kill);

            assertThat(reader.set("cacheName", "another").load().hit()).isFalse();
            assertThat(Versions.of(reader)).isEqualTo(before);
        }
    }

    @ParameterizedTest(name = "killed: {0}")
    @ValueSource(booleans = {false, true})
    void anEndedUploadLeavesThePreviousEntry(boolean kill) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.BUCKET, root)) {
            Workspace old = Versions.write(Versions.machine(store), "old");
            old.store();
            Map<String, Object> objects = store.versions();
            Faults.Rule stall = store.server()
                    .faults()
                    .nth(2, request -> request.kind() == RequestRecord.Kind.UPLOAD, Fault.stallRequest(0));
            try (OtherJvm jvm = new OtherJvm(Versions.write(Versions.machine(store), "new"), "store")) {
                jvm.reach(() -> stall.hits() > 0);
                jvm.end(kill);
            }
            assertThat(store.versions()).containsAllEntriesOf(objects).hasSize(objects.size() + (kill ? 1 : 0));
            assertThat(Versions.loaded(store)).isEqualTo(Versions.of(old));
        }
    }

    @ParameterizedTest(name = "killed: {0}")
    @ValueSource(booleans = {false, true})
    void theNextStoreClearsWhatAnEndedOneLeftInAFolder(boolean kill) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.FOLDER, root)) {
            Workspace old = Versions.write(Versions.machine(store), "old");
            old.store();
            List<String> objects = store.names();
            List<String> classic = store.classicNames();
            Workspace writer = Versions.write(Versions.machine(store), "new");
            Path scratch = root.resolve("store/.gcs-cache/tmp");
            try (FileChannel lock = FileChannel.open(scratch.resolveSibling("lock"), StandardOpenOption.WRITE)) {
                lock.lock();
                try (OtherJvm jvm = new OtherJvm(writer, "store")) {
                    jvm.reach(() -> scratch.toFile().list().length > 0);
                    jvm.end(kill);
                }
            }
            assertThat(store.names()).hasSize(objects.size() + (kill ? 1 : 0));
            assertThat(Versions.loaded(store)).isEqualTo(Versions.of(old));
            Files.writeString(scratch.resolve("another-machine"), "in use");

            writer.store();
            Files.delete(scratch.resolve("another-machine"));
            assertThat(store.names()).hasSameSizeAs(objects).containsAll(classic);
        }
    }

    @ParameterizedTest(name = "killed: {0}")
    @ValueSource(booleans = {false, true})
    void theCommandEndsWithTheBuildEvenIfItIgnoresSignals(boolean kill) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.FOLDER, root)) {
            Workspace machine = Versions.write(Versions.machine(store), "half")
                    .set("checksumValue", "1")
                    .set("cacheableCommand", "trap '' TERM; sleep 240 & echo $$ $! > ids; mv ids running; wait");
            List<String> ids;
            try (OtherJvm jvm = new OtherJvm(machine, "cached")) {
                jvm.reach(() -> Files.exists(machine.path("running")));
                ids = Text.split(Files.readString(machine.path("running")).strip(), ' ');
                jvm.end(kill);
            }
            for (String id : ids) {
                // A process that has ended and is not yet reaped has no command.
                while (ProcessHandle.of(Long.parseLong(id))
                        .flatMap(process -> process.info().command())
                        .isPresent()) {
                    CancelledException.sleep(Duration.ofMillis(20));
                }
            }
            assertThat(ids).hasSize(2);
            assertThat(store.names()).isEmpty();
        }
    }

    @Test
    void twoBuildsShareAFolderAndATarget() throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.FOLDER, root)) {
            Workspace target = Versions.machine(store).asTheOnlyGoal().set("failOnError", "true");
            Workspace one = Versions.write(Versions.machine(store), "1").set("compression", "none");
            Workspace two = Versions.write(Versions.machine(store), "2");
            String[] loads = Collections.nCopies(8, "load").toArray(String[]::new);
            one.set("cacheName", "fixed").store();
            one.set("cacheName", "deps");
            try (OtherJvm writer =
                            new OtherJvm(two, Collections.nCopies(8, "store").toArray(String[]::new));
                    OtherJvm reader = new OtherJvm(target, loads)) {
                target.set("cacheName", "fixed");
                while (writer.isAlive() || reader.isAlive()) {
                    one.store();
                    assertThat(target.load().hit()).isTrue();
                }
                writer.awaitStatus(0);
                reader.awaitStatus(0);
            }
            assertThat(Versions.of(target)).isIn(Versions.of(one), Versions.of(two));
            assertThat(Versions.loaded(store)).isIn(Versions.of(one), Versions.of(two));
            assertThat(store.names()).noneMatch(name -> Coordinates.isStaged(name) || name.contains("/tmp/"));
        }
    }
}
