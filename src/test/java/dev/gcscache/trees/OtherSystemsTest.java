package dev.gcscache.trees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Feature;
import com.google.common.jimfs.Jimfs;
import dev.gcscache.archive.Compression;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.files.restore.Target;
import dev.gcscache.machine.Progress;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.Trees;
import dev.gcscache.text.DamagedException;
import dev.gcscache.trees.Forger.Name;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The file handling on Jimfs's models of Windows and macOS. */
class OtherSystemsTest {
    private FileSystem system;
    private Path work;

    private void open(String name) throws IOException {
        open(
                name.equals("windows")
                        ? Configuration.windows().toBuilder().setAttributeViews("basic", "dos")
                        : Configuration.osX().toBuilder().setAttributeViews("basic", "posix"));
    }

    private void open(Configuration.Builder configuration) throws IOException {
        system = Jimfs.newFileSystem(configuration.build());
        work = system.getPath("").toRealPath();
    }

    @AfterEach
    void close() throws IOException {
        system.close();
    }

    private void restore(byte[] archive, RestoreMode mode) throws IOException {
        Target target = new Target(work.resolve("target"), mode, Selection.everything(), false);
        try (Staging staging = new Staging(2, new RecordingReporter(), new Progress())) {
            staging.claim(List.of(target));
            Archives.unpack(archive, Compression.GZIP, staging.rootFor(target));
            staging.swap();
        }
    }

    @ParameterizedTest
    @CsvSource({"windows,REPLACE", "windows,MERGE", "mac,REPLACE", "mac,MERGE"})
    void restoresATreeOverItself(String name, RestoreMode mode) throws IOException {
        open(name);
        Path source = work.resolve("source");
        Files.createDirectories(source.resolve("empty"));
        Path file = Files.writeString(
                Files.createDirectories(source.resolve("Lib/名")).resolve("a b"), "a");
        Files.setLastModifiedTime(file, FileTime.fromMillis(1_600_000_000_123L));
        Files.createLink(source.resolve("hard"), file);
        Files.createSymbolicLink(source.resolve("soft"), source.relativize(file));
        String readOnly = name.equals("windows") ? "dos:readonly" : "posix:permissions";
        Files.setAttribute(
                file, readOnly, name.equals("windows") ? true : PosixFilePermissions.fromString("r-xr-----"));
        byte[] archive = Archives.pack(source, Compression.GZIP);

        restore(archive, mode);
        Files.writeString(work.resolve("target/local"), "local");
        restore(archive, mode);

        assertThat(Files.deleteIfExists(work.resolve("target/local"))).isEqualTo(mode == RestoreMode.MERGE);
        assertThat(Trees.contents(work.resolve("target"))).isEqualTo(Trees.contents(source));
        Path restored = work.resolve("target/hard");
        assertThat(Files.isSameFile(restored, work.resolve("target/soft"))).isTrue();
        assertThat(Files.getAttribute(restored, readOnly)).isEqualTo(Files.getAttribute(file, readOnly));
        assertThat(Files.getLastModifiedTime(restored).toMillis()).isEqualTo(1_600_000_000_123L);
        assertThat(Trees.contents(work).keySet()).noneMatch(path -> path.contains(".gcs-cache"));
    }

    @ParameterizedTest
    @CsvSource({
        "windows,a:b,x,cannot exist", "windows,..\\..\\a,x,cannot exist", "windows,C:/a,x,cannot exist",
                "windows,sub/NUL.txt,x,cannot exist",
        "windows,dot./a,x,cannot exist", "windows,a?,x,cannot exist", "windows,A,a,comes twice",
                "windows,A/x,a/y,comes twice",
        "mac,A,a,comes twice", "mac,A/x,a/y,comes twice", "mac,caf\u00e9,cafe\u0301,comes twice"
    })
    void refusesNamesThatTheSystemCannotHold(String name, String first, String second, String reason)
            throws IOException {
        open(name);
        byte[] archive = Forger.gzip(Forger.tar(List.of(Name.file(first), Name.file(second))));
        assertThatThrownBy(() -> restore(archive, RestoreMode.REPLACE))
                .isInstanceOf(DamagedException.class)
                .hasMessageContaining(reason);
        assertThat(work).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows", "mac"})
    void comesBackToADirectoryOfTheSameName(String name) throws IOException {
        open(name);
        restore(
                Forger.gzip(Forger.tar(List.of(Name.file("A/x"), Name.file("b/x"), Name.file("A/y")))),
                RestoreMode.REPLACE);
        assertThat(Trees.contents(work.resolve("target"))).containsOnlyKeys("", "A", "A/x", "A/y", "b", "b/x");
    }

    @Test
    void copiesWhereThereAreNoHardLinks() throws IOException {
        open(Configuration.windows().toBuilder().setSupportedFeatures(Feature.FILE_CHANNEL));
        Limits declared = new Limits(100);
        declared.begin(work, 2, 3);
        byte[] archive = Forger.gzip(Forger.tar(List.of(Name.file("a"), Name.hardLink("b", "a"))));
        Archives.unpack(archive, Compression.GZIP, work.resolve("target"), declared);
        assertThat(work.resolve("target/b")).hasContent("x");
    }
}
