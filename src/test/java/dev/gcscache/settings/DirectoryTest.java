package dev.gcscache.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.inputs.Directory;
import dev.gcscache.machine.FileNames;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectoryTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({
        "node_modules, node_modules, module/node_modules, node_modules",
        "./a/b/, a/b, module/a/b, a/b",
        "a/../c, c, module/c, c",
        "out:./target/web, out, module/target/web, target/web",
        "out : target, out, module/target, target",
        "out:a:b, out, module/a:b, a:b",
        "c:/x, c, /x, c",
        "../sibling/dist, dist, sibling/dist, dist",
        "../module/dist, dist, module/dist, dist",
        "~/.npm, .npm, user/.npm, .npm",
        "npm:~/.npm, npm, user/.npm, npm",
        "., __all__, module, .",
        "café, café, module/café, café"
    })
    void hasANameAPathAndAnArchiveRoot(String item, String name, String path, String root) throws IOException {
        Workspace workspace = new Workspace(temp);
        Directory directory =
                Directories.parse(List.of(item), workspace.build()).get(0);
        assertThat(directory.name()).isEqualTo(name);
        assertThat(directory.path())
                .isEqualTo(path.startsWith("/") ? Path.of(path) : FileNames.resolve(temp.toRealPath(), path));
        assertThat(directory.root()).isEqualTo(root);
    }

    @Test
    void aDriveLetterIsNotAName() throws IOException {
        Directory directory =
                Directories.parse(List.of("C:\\x"), new Workspace(temp).build()).get(0);
        assertThat(directory.name()).isNotEqualTo("C").endsWith("x");
    }
}
