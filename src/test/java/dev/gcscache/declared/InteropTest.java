package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.fake.GoogleTools;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real gsutil and GNU tar take the npm tool's steps, in both directions. */
class InteropTest {
    private static final String METADATA = "gs://cache/shop/metadata/main/deps.json";
    private static final String CONTENT = "gs://cache/shop/content/main/deps/";

    @TempDir
    Path temp;

    private TestStore store;
    private GoogleTools tools;
    private Workspace plugin;
    private Workspace cli;

    @BeforeEach
    void open() throws Exception {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        assumeTrue(GoogleTools.installed("gsutil") && GoogleTools.installed("tar"), "gsutil or tar is not installed");
        tools = new GoogleTools(store.server(), temp.resolve("tools"));
        plugin = store.machine().set("directories", "out:target/web").set("checksumValue", "v1");
        cli = store.machine();
        assumeTrue(run("tar", "--version").contains("GNU tar"), "tar is not GNU tar");
    }

    @AfterEach
    void close() {
        store.close();
    }

    private String run(String tool, String... arguments) throws Exception {
        GoogleTools.Result result = tools.run(cli.module(), tool, arguments);
        assertThat(result.exitCode()).as(result.errors()).isZero();
        assertThat(result.errors()).doesNotContain("tar:");
        return result.output();
    }

    private void publishMetadata(boolean compressed) throws Exception {
        cli.write("deps.json", "{\"checksum\":\"v1\",\"compressed\":" + compressed + ",\"all\":false}\n");
        run("gsutil", "cp", "deps.json", METADATA);
    }

    /** What gsutil rsync can carry: regular files, with names that any locale can spell. */
    private static void plainFiles(Workspace workspace) throws IOException {
        workspace
                .write("target/web/a b+c.txt", "one")
                .write("target/web/sub/deep/b.txt", "two")
                .write("target/web/zero", "");
        Files.setLastModifiedTime(workspace.path("target/web/zero"), FileTime.fromMillis(1_600_000_000_000L));
    }

    @Test
    void theToolsRestoreOurArchive() throws Exception {
        Trees.sample(plugin.path("target/web"), "1");
        plugin.write("target/web/" + "long".repeat(40) + "/" + "name".repeat(40), "long");
        Files.write(plugin.path("target/web/large"), Trees.noise(5 << 20, 1));
        plugin.store();

        JsonNode metadata = Json.parse(run("gsutil", "cat", METADATA));
        assertThat(metadata.path("checksum").asText()).isEqualTo("v1");
        assertThat(metadata.path("compressed").asBoolean()).isTrue();
        run("gsutil", "cp", CONTENT + "out.tar.gz", "out.tar.gz");
        run("tar", "-xzf", "out.tar.gz");
        assertThat(Trees.contents(cli.path("target/web"))).isEqualTo(Trees.contents(plugin.path("target/web")));
        assertThat(Files.isSameFile(cli.path("target/web/run.sh"), cli.path("target/web/run-too.sh")))
                .isTrue();
        assertThat(cli.path("target/web/run.sh")).isExecutable();
        assertThat(Files.getLastModifiedTime(cli.path("target/web/run.sh"))
                        .toInstant()
                        .getEpochSecond())
                .isEqualTo(1_600_000_000L);
    }

    @Test
    void theToolsRestoreOurPlainFiles() throws Exception {
        plainFiles(plugin);
        plugin.set("compression", "none").store();

        Files.createDirectories(cli.path("target/web"));
        run("gsutil", "-m", "rsync", "-r", CONTENT + "out", "target/web");
        assertSamePlainFiles();
    }

    @Test
    void weRestoreTheToolsArchive() throws Exception {
        Trees.sample(cli.path("target/web"), "1");
        run("tar", "-czf", "out.tar.gz", "./target/web");
        run("gsutil", "cp", "out.tar.gz", CONTENT + "out.tar.gz");
        publishMetadata(true);

        assertThat(plugin.load().hit()).as(plugin.log().text()).isTrue();
        assertThat(Trees.contents(plugin.path("target/web"))).isEqualTo(Trees.contents(cli.path("target/web")));
        assertThat(Trees.snapshot(plugin.path("target/web")).get("run.sh")).endsWith("rwxr-x--- 1600000000000 2");
    }

    @Test
    void weRestoreTheToolsPlainFiles() throws Exception {
        plainFiles(cli);
        run("gsutil", "-m", "rsync", "-r", "target/web", CONTENT + "out");
        publishMetadata(false);

        assertThat(plugin.load().hit()).as(plugin.log().text()).isTrue();
        assertSamePlainFiles();
    }

    private void assertSamePlainFiles() throws IOException {
        assertThat(Trees.contents(plugin.path("target/web"))).isEqualTo(Trees.contents(cli.path("target/web")));
        assertThat(Files.getLastModifiedTime(plugin.path("target/web/zero")))
                .isEqualTo(Files.getLastModifiedTime(cli.path("target/web/zero")));
    }
}
