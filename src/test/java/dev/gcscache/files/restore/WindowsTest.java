package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Junctions, links and held files, on a disk that answers as the JDK does on Windows. */
class WindowsTest {
    private final FileSystem system = Jimfs.newFileSystem(Configuration.windows().toBuilder()
            .setAttributeViews("basic", "dos")
            .build());
    private final WindowsDisk disk = new WindowsDisk(system);

    @AfterEach
    void close() throws IOException {
        system.close();
    }

    private Workspace checkout(String name) throws IOException {
        return new Workspace(disk.wrap(system.getPath("C:\\work", name)))
                .os("windows")
                .set("restoreMode", "replace")
                .set("bucketUrl", "../../store")
                .set("directories", "node_modules")
                .write("packages/a/src/index.js", name);
    }

    /** As npm leaves it. */
    private Workspace installed(String name) throws IOException {
        Workspace workspace = checkout(name).write("node_modules/lib/index.js", name);
        disk.junction(workspace.path("node_modules/a"), workspace.path("packages/a"));
        disk.junction(workspace.path("node_modules/@scope/deep/er/a"), workspace.path("packages/a"));
        disk.junction(workspace.path("node_modules/alias"), workspace.path("node_modules/lib"));
        return workspace;
    }

    @ParameterizedTest
    @CsvSource({"replace,,true", "replace,.cache/**,true", "merge,,true", "replace,,false", "merge,,false"})
    void aRestoreNeitherDeletesNorWritesThroughAJunction(String mode, String excludes, boolean junctionIsDirectory)
            throws IOException {
        disk.junctionIsDirectory = junctionIsDirectory;
        checkout("writer")
                .set("excludes", excludes)
                .write("node_modules/a/src/index.js", "stored")
                .store();
        Workspace reader = installed("reader").set("restoreMode", mode).set("excludes", excludes);
        Map<String, String> sources = Trees.contents(reader.path("packages"));

        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();

        assertThat(reader.log().warnings()).isEmpty();
        assertThat(Trees.contents(reader.path("packages"))).isEqualTo(sources);
        assertThat(Files.readString(reader.path("node_modules/a/src/index.js"))).isEqualTo("stored");
        assertThat(Files.exists(reader.path("node_modules/@scope"))).isEqualTo(mode.equals("merge"));
    }

    @ParameterizedTest
    @CsvSource({"gzip,true", "none,true", "gzip,false"})
    void aJunctionComesBackAsALinkIntoTheReadersCheckout(String compression, boolean junctionIsDirectory)
            throws IOException {
        disk.junctionIsDirectory = junctionIsDirectory;
        Workspace writer = installed("writer").set("compression", compression);
        writer.store();
        assertThat(writer.log().warnings()).isEmpty();

        Workspace reader = checkout("reader");
        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();

        for (String link : new String[] {"node_modules/a", "node_modules/@scope/deep/er/a", "node_modules/alias"}) {
            assertThat(disk.isLinkForDirectory(reader.path(link))).as(link).isTrue();
        }
        assertThat(Trees.contents(reader.path("node_modules")))
                .containsEntry("a", "link to ../packages/a")
                .containsEntry("@scope/deep/er/a", "link to ../../../../packages/a")
                .containsEntry("alias", "link to lib")
                .hasSize(9);
        assertThat(Files.readString(reader.path("node_modules/a/src/index.js"))).isEqualTo("reader");
    }

    @Test
    void aLinkThatLeadsThroughOthersIsOfTheKindOfItsEnd() throws IOException {
        Workspace writer = installed("writer");
        Map<String, String> links =
                Map.of("0-file", "alias/index.js", "1-folder", "alias", "2-source", "a/src/index.js");
        for (Map.Entry<String, String> link : links.entrySet()) {
            Files.createSymbolicLink(writer.path("node_modules/" + link.getKey()), system.getPath(link.getValue()));
        }
        writer.store();
        Workspace reader = checkout("reader");
        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
        for (String name : links.keySet()) {
            assertThat(disk.isLinkForDirectory(reader.path("node_modules/" + name)))
                    .as(name)
                    .isEqualTo(name.endsWith("folder"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aJunctionThatLeadsNowhereRefusesTheStoreUnlessItIsExcluded(boolean junctionIsDirectory) throws IOException {
        disk.junctionIsDirectory = junctionIsDirectory;
        Workspace writer = installed("writer").set("failOnError", "true");
        disk.junction(writer.path("node_modules/gone"), writer.path("packages/gone"));
        assertThatThrownBy(writer::store).hasMessageContainingAll("gone", "junction that leads nowhere", "excludes");
        assertThat(checkout("reader").load().hit()).isFalse();

        writer.set("excludes", "gone").store();
        assertThat(writer.log().text()).contains("stored 1 file");
    }

    @Test
    void withoutThePrivilegeALinkToADirectoryBecomesAJunctionToItsFinalPlace() throws IOException {
        Workspace reader = checkout("reader");
        Path staged = Files.createDirectories(reader.path("area/new"));
        disk.allowsSymbolicLinks = false;
        WindowsLinks links = new WindowsLinks(staged, reader.path("node_modules"), disk::junction);
        Files.writeString(Files.createDirectory(staged.resolve("lib")).resolve("index.js"), "lib");

        links.make("a", system.getPath("../packages/a"));
        links.make("alias", system.getPath("lib"));
        assertThatThrownBy(() -> links.make("file", system.getPath("lib/index.js")))
                .hasMessageContaining("Developer Mode");

        Files.move(staged, reader.path("node_modules"));
        assertThat(Files.readString(reader.path("node_modules/a/src/index.js"))).isEqualTo("reader");
        assertThat(Files.readString(reader.path("node_modules/alias/index.js"))).isEqualTo("lib");
        assertThat(Files.exists(WorkArea.inside(reader.path("node_modules")), NOFOLLOW_LINKS))
                .isFalse();
    }

    @Test
    void aLinkThatCannotBeMadeInAnyWayIsAMissThatChangesNothing() throws IOException {
        installed("writer").store();
        Workspace reader = checkout("reader").write("node_modules/old", "old");
        Map<String, String> before = Trees.contents(reader.module());
        disk.allowsSymbolicLinks = false;
        assertThat(reader.load().hit()).isFalse();
        assertThat(reader.log().warnings()).singleElement().asString().contains("Developer Mode");
        assertThat(Trees.contents(reader.module())).isEqualTo(before);
    }

    @Test
    void everyRenameOutlastsAScanner() throws IOException {
        Map<String, Integer> tries = new ConcurrentHashMap<>();
        disk.refusal = path -> switch (tries.merge(path.toString(), 1, Integer::sum) % 3) {
            case 1 -> new AccessDeniedException(path.toString());
            case 2 -> new FileSystemException(path.toString(), null, "it is being used by another process");
            default -> null;
        };
        checkout("writer").write("node_modules/new", "new").store();
        Workspace reader = checkout("reader").write("node_modules/old", "old");
        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
        assertThat(reader.log().warnings()).isEmpty();
        assertThat(Trees.contents(reader.path("node_modules"))).containsOnlyKeys("", "new");
        reader.load();
        assertThat(reader.log().text()).contains("up to date");
    }

    @Test
    void aRenameThatStaysRefusedEndsTheLoadAndChangesNothing() throws IOException {
        checkout("writer").write("node_modules/new", "new").store();
        Workspace reader = checkout("reader").write("node_modules/old", "old");
        Map<String, String> before = Trees.contents(reader.module());
        disk.refusal = path -> path.endsWith("new") ? new AccessDeniedException(path.toString()) : null;
        assertThat(reader.load().hit()).isFalse();
        assertThat(reader.log().warnings()).singleElement().asString().contains("permission denied");
        assertThat(Trees.contents(reader.module())).isEqualTo(before);
    }
}
