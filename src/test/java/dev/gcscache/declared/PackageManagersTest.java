package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gcscache.testing.ChildJvm;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The workspace recipe with the real npm and pnpm, where they are installed. Two packages need different versions of one dependency. */
class PackageManagersTest extends TwoMachines {
    private static final Path PROJECT = Path.of("src/it/workspaces");

    private void checkOut(Workspace machine) throws Exception {
        assertThat(ChildJvm.works("cp", "-R", PROJECT + "/.", machine.module().toString()))
                .isTrue();
    }

    private static String run(Workspace machine, String script) throws Exception {
        Process shell = new ProcessBuilder("sh", "-c", script)
                .directory(machine.module().toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(shell.getInputStream().readAllBytes(), UTF_8);
        assertThat(shell.waitFor()).as(output).isZero();
        return output.strip();
    }

    @ParameterizedTest
    @CsvSource({"npm, npm ci", "pnpm, pnpm install --offline --store-dir ../store"})
    void eachPackageGetsItsOwnVersionAfterAHit(String tool, String command) throws Exception {
        assumeTrue(ChildJvm.works(tool, "--version"), tool + " is not installed");
        checkOut(writer);
        checkOut(reader);
        setOnBoth("directories", "node_modules", "packages/*/node_modules");
        setOnBoth("checksumFiles", "package-lock.json", "**/package.json");
        setOnBoth("cacheableCommand", command);
        writer.cached();
        assertThat(writer.log().warnings()).isEmpty();
        Map<String, String> installed = Trees.contents(writer.module());
        installed.keySet().remove("pnpm-lock.yaml");
        run(writer, "rm -rf node_modules packages vendor");
        reader.write("packages/old/node_modules/greeter/index.js", "console.log('stale')");

        assertThat(reader.cached().hit()).isTrue();

        assertThat(Trees.contents(reader.module())).isEqualTo(installed);
        assertThat(run(reader, "node packages/old/index.js && node packages/new/index.js"))
                .isEqualTo("greeter 1\ngreeter 2");
    }
}
