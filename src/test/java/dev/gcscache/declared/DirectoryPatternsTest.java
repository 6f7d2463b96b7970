package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Items of {@code directories} that are patterns. */
class DirectoryPatternsTest extends TwoMachines {
    private static final String PACKAGES = "packages/*/node_modules";

    @BeforeEach
    void configure() {
        setOnBoth("directories", PACKAGES);
        setOnBoth("checksumValue", "1");
    }

    @ParameterizedTest
    @CsvSource({
        "gzip, node_modules packages/*/node_modules",
        "none, node_modules packages/*/node_modules",
        "zstd, **/node_modules",
        "gzip, node_modules */*/node_modules packages/*/dist",
        "gzip, deps:node_modules ws:./packages/?/node_modules/ packages/*/dist"
    })
    void aHitLeavesExactlyTheStoredMatchesAndAllSources(String compression, String items) throws IOException {
        setOnBoth("directories", items.split(" "));
        write(
                writer.module(),
                "node_modules/x",
                "packages/a/node_modules/x",
                "packages/a/theirs.js",
                "packages/b/node_modules/y");
        writer.set("compression", compression).store();
        write(
                reader.module(),
                "pom.xml",
                "node_modules/old",
                "packages/a/node_modules/old",
                "packages/a/mine.js",
                "packages/c/node_modules/old",
                "packages/c/mine.js");
        Files.setPosixFilePermissions(reader.path("packages/a"), PosixFilePermissions.fromString("rwx------"));

        assertThat(reader.load().hit()).isTrue();

        assertThat(files(reader.module()))
                .containsExactly(
                        "node_modules/x",
                        "packages/a/mine.js",
                        "packages/a/node_modules/x",
                        "packages/b/node_modules/y",
                        "packages/c/mine.js",
                        "pom.xml");
        assertThat(reader.path("packages/c/node_modules")).doesNotExist();
        assertThat(Files.getPosixFilePermissions(reader.path("packages/a"))).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPatternMayMatchNothing(boolean withItsStart) throws IOException {
        setOnBoth("directories", "out", PACKAGES);
        writer.write("out/a", "a")
                .write(withItsStart ? "packages/a/index.js" : "index.js", "")
                .store();
        assertThat(writer.log().warnings()).isEmpty();
        write(reader.module(), "packages/a/node_modules/old", "packages/a/index.js");
        assertThat(reader.load().hit()).isTrue();
        assertThat(files(reader.module())).containsExactly("out/a", "packages/a/index.js");
    }

    @Test
    void onlyTheMatchesDecideWhetherItIsUpToDateAndExcludesStartAtEach() throws IOException {
        setOnBoth("excludes", ".cache/**");
        write(writer.module(), "packages/a/node_modules/x", "packages/a/node_modules/.cache/theirs");
        writer.store();
        reader.load();
        write(reader.module(), "packages/a/new.js", "packages/new/index.js", "packages/a/node_modules/.cache/mine");
        reader.load();
        assertThat(reader.log().text()).contains("up to date, 1 file");

        reader.write("packages/new/node_modules/z", "").load();
        assertThat(reader.log().text()).endsWith("because packages/new/node_modules was added");
        assertThat(files(reader.path("packages/a/node_modules"))).containsExactly(".cache/mine", "x");
    }

    @Test
    void aLoadWithoutDirectoriesRestoresTheMatchesAlone() throws IOException {
        writer.write("packages/a/node_modules/x", "").store();
        reader.write("packages/a/index.js", "").set("directories").load();
        assertThat(files(reader.module())).containsExactly("packages/a/index.js", "packages/a/node_modules/x");
    }

    @ParameterizedTest
    @CsvSource({
        "ws:packages/*/dist, ws:packages",
        "ws:packages, ws:packages/*/dist",
        "ws:packages/*/dist, ws:packages/*/lib"
    })
    void aVersionOfOtherPatternsIsAMiss(String stored, String asked) throws IOException {
        writer.write("packages/a/dist/x", "").set("directories", stored).store();
        assertThat(reader.set("directories", asked).load().hit()).isFalse();
        assertThat(reader.log().text()).contains("the entry has no 'ws'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "**", "all:../mod*"})
    void aPatternThatTakesInTheModuleOnlyMerges(String item) throws IOException {
        setOnBoth("directories", item);
        writer.write("a", "a").store();
        reader.write("pom.xml", "")
                .set("leftovers", "delete")
                .set("checksumValue", "2")
                .load();
        reader.set("checksumValue", "1").load();
        assertThat(files(reader.module())).containsExactly("a", "pom.xml");
    }

    @ParameterizedTest
    @CsvSource({
        "ws:., **/node_modules/**, **/package.json",
        "ws:., **/node_modules/**, packages/**/package.json",
        "ws:., **/node_modules/**/*.json, **/package.json",
        "packages, **/node_modules/**, **/package.json",
        "packages, **/node_modules/**, packages",
        "packages/*/node_modules, , **/package.json",
        "**/node_modules, , packages/**"
    })
    void anInputPatternSkipsWhatIsCachedAndNothingElse(String directories, String includes, String inputs)
            throws IOException {
        writer.set("directories", directories)
                .set("includes", includes)
                .set("checksumFiles", inputs)
                .write("packages/a/package.json", "1");
        String fresh = writer.load().checksum();
        assertThat(writer.write("packages/a/node_modules/x/package.json", "")
                        .load()
                        .checksum())
                .isEqualTo(fresh);
        assertThat(writer.write("packages/a/package.json", "2").load().checksum())
                .isNotEqualTo(fresh);
    }

    @ParameterizedTest
    @CsvSource({"., **/*.java", "src, src", "src, src/**"})
    void workThatRewritesItsInputsKeepsThemInTheKey(String directory, String inputs) throws IOException {
        writer.set("directories", directory)
                .set("includes", "**/*.java")
                .set("checksumFiles", inputs)
                .write("src/notes.txt", "");
        assertThat(writer.write("src/A.java", "1").load().checksum())
                .isNotEqualTo(writer.write("src/A.java", "2").load().checksum());
    }
}
