package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.Reporter;
import dev.gcscache.session.Build;
import dev.gcscache.settings.Mojos;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that change under a store, and disks that fill up. */
class LocalTroubleTest {
    private static final int BLOCK = 8192;

    @TempDir
    Path root;

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void aFileThatChangesStartsTheStoreAgainAndTheThirdTimeFailsIt(TestStore.Type type, String compression)
            throws Exception {
        try (TestStore store = new TestStore(type, root)) {
            Workspace writer = Versions.write(Versions.machine(store), "1").set("compression", compression);
            writer.store();
            Map<String, Object> objects = store.versions();
            Path pipe = writer.path("b/pipe");
            assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                    .isZero();

            assertThatThrownBy(() -> storeWhileChanging(writer, 3))
                    .isInstanceOf(CacheException.class)
                    .hasMessageContaining("a/lib/data")
                    .hasMessageContaining("changed");
            assertThat(store.versions()).isEqualTo(objects);

            storeWhileChanging(writer, 2);
            Files.delete(pipe);
            assertThat(Versions.loaded(store)).isEqualTo(Versions.of(writer));
        }
    }

    /** The warning about the pipe in {@code b} comes after {@code a} is listed, and before it is read. */
    private static void storeWhileChanging(Workspace writer, int times) throws IOException {
        Path file = Files.writeString(writer.path("a/lib/data"), "start");
        AtomicInteger left = new AtomicInteger(times);
        Reporter changer = new Reporter() {
            @Override
            public void debug(String message) {}

            @Override
            public void info(String message) {}

            @Override
            public void warn(String message) {
                try {
                    if (left.getAndDecrement() > 0) {
                        Files.writeString(file, " more", StandardOpenOption.APPEND);
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        Build plain = writer.build();
        Build build = plain.reportingTo(changer);
        new Mojos(writer.options(), build, ModuleLayout.conventional(build.baseDir(), Instant.now()), outcome -> {})
                .store();
    }

    @Test
    void aFileThatChangesBetweenItsHashAndItsUploadIsNotPublishedTorn() throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.BUCKET, root)) {
            Workspace writer = Versions.write(Versions.machine(store), "1").set("compression", "none");
            AtomicBoolean changed = new AtomicBoolean();
            store.server().faults().intercept(request -> {
                try {
                    if (request.kind() == RequestRecord.Kind.UPLOAD && !changed.getAndSet(true)) {
                        writer.write("b/lib/data", "xx".repeat(100));
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            writer.store();

            assertThat(writer.log().all()).anyMatch(line -> line.contains("Starting again"));
            assertThat(Versions.loaded(store)).isEqualTo(Versions.of(writer));
        }
    }

    /** Small files take whole blocks, so the disk fills up although the declared size fits. */
    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void aLoadThatFillsTheDiskChangesNothing(TestStore.Type type, String compression) throws IOException {
        try (FileSystem disk = smallDisk();
                TestStore store = new TestStore(type, type == TestStore.Type.FOLDER ? disk.getPath("/work") : root)) {
            Workspace writer = Versions.write(machine(disk, "writer", type, store), "new");
            writer.set("compression", compression).store();
            Workspace reader = Versions.write(machine(disk, "reader", type, store), "old");
            Map<String, String> before = Versions.of(reader);

            int free = 0;
            for (; !withFreeBlocks(disk, free, () -> reader.load().hit()); free++) {
                assertThat(reader.log().warnings()).singleElement().asString().contains("disk space");
                assertThat(Versions.of(reader)).isEqualTo(before);
            }
            assertThat(free).isGreaterThan(4);
            assertThat(Versions.of(reader)).isEqualTo(Versions.of(writer));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void aStoreThatFillsAFolderLeavesAWholeEntryOrAMissAndNoParts(String compression) throws IOException {
        try (FileSystem disk = smallDisk();
                TestStore store = new TestStore(TestStore.Type.FOLDER, disk.getPath("/work"))) {
            Workspace old = Versions.write(machine(disk, "old", TestStore.Type.FOLDER, store), "old");
            Workspace writer = Versions.write(machine(disk, "writer", TestStore.Type.FOLDER, store), "new");
            writer.write("b/more", "more").set("compression", compression).set("failOnError", "false");
            old.set("compression", compression);
            int free = 0;
            for (boolean stored = false; !stored; free++) {
                old.store();
                stored = withFreeBlocks(disk, free, () -> {
                    writer.store();
                    return writer.log().warnings().isEmpty();
                });
                assertThat(writer.log().text()).contains(stored ? "stored 5 files" : "disk space");
                assertThat(store.names()).noneMatch(name -> name.contains("/staging/") || name.contains("/tmp/"));
                Workspace reader = machine(disk, "reader" + free, TestStore.Type.FOLDER, store);
                if (reader.load().hit() || stored) {
                    assertThat(Versions.of(reader)).isEqualTo(Versions.of(stored ? writer : old));
                }
                assertThat(reader.log().warnings()).isEmpty();
            }
            assertThat(free).isGreaterThan(1);
        }
    }

    private static Workspace machine(FileSystem disk, String name, TestStore.Type type, TestStore store)
            throws IOException {
        Workspace machine = Versions.cachingBoth(new Workspace(disk.getPath("/work", name)));
        return type == TestStore.Type.FOLDER
                ? machine.set("bucketUrl", "../../store")
                : machine.on(store.server(), store.bucket().name());
    }

    private static FileSystem smallDisk() {
        return Jimfs.newFileSystem(Configuration.unix().toBuilder()
                .setAttributeViews("unix")
                .setBlockSize(BLOCK)
                .setMaxSize(100 * BLOCK)
                .build());
    }

    private static boolean withFreeBlocks(FileSystem disk, int blocks, BooleanSupplier goal) throws IOException {
        Path filler = disk.getPath("/filler");
        Files.write(filler, new byte[(int) Files.getFileStore(filler.getRoot()).getUsableSpace() - blocks * BLOCK]);
        try {
            return goal.getAsBoolean();
        } finally {
            Files.delete(filler);
        }
    }
}
