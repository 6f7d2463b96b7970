package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.entry.MetadataCodec;
import dev.gcscache.testing.Overwrite;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CachedFsTest {
    private static final String COMMAND = "mkdir -p out && cp input out/result && echo ran >> runs";
    private static final String MD5_OF_ONE = "f97c5d29941bfb1b2fdab0874906ab82";

    @TempDir
    Path temp;

    private TestStore store;

    @BeforeEach
    void open() {
        store = new TestStore(TestStore.Type.BUCKET, temp);
    }

    @AfterEach
    void close() {
        store.close();
    }

    private Workspace checkout(String input) throws IOException {
        return store.machine()
                .write("input", input)
                .set("checksumFile", "input")
                .set("directories", "out")
                .set("cacheableCommand", COMMAND);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void runsOnAMissSkipsOnAHitAndRunsAgainOnAChange(String compression) throws IOException {
        Workspace first = checkout("one").set("compression", compression);
        assertThat(first.cached()).isEqualTo(new ResultProperties("deps", false, MD5_OF_ONE, null));
        assertThat(first.log().text()).contains("deps: miss, no entry", "deps: stored 1 file");

        Workspace second = checkout("one").set("compression", compression).write("out/stray", "stray");
        Overwrite overwrite = Overwrite.of(second.path("out"));
        assertThat(second.cached()).isEqualTo(new ResultProperties("deps", true, MD5_OF_ONE, "main"));
        assertThat(second.path("runs")).doesNotExist();
        overwrite.assertRestored(first.path("out"));

        assertThat(second.write("input", "two").cached().hit()).isFalse();
        assertThat(second.log().text()).contains("another checksum (input changed)");
        assertThat(second.path("runs")).hasContent("ran");

        assertThat(first.write("input", "two").cached().hit()).isTrue();
        assertThat(first.path("out/result")).hasContent("two");
        assertThat(first.path("runs")).hasContent("ran");
    }

    @Test
    void aFailedCommandFailsTheBuildAndKeepsThePreviousEntry() throws IOException {
        checkout("one").cached();
        Map<String, Object> before = store.versions();
        Workspace failing = checkout("two")
                .set("cacheableCommand", COMMAND + "; echo broken >&2; exit 3")
                .set("failOnError", "false");
        assertThatThrownBy(failing::cached)
                .isInstanceOf(CacheException.class)
                .hasMessageContaining("cacheableCommand ended with status 3");
        assertThat(failing.log().all()).contains("[INFO] broken");
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void aCommandThatMakesNothingIsAnError() throws IOException {
        assertThatThrownBy(checkout("one").set("cacheableCommand", "true")::cached)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("directories 'out' cannot be stored");
        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "echo edited > input, input changed",
        "mv input kept; echo edited > input; mv kept input, input was written again"
    })
    void theResultOfAnInputThatWasEditedMeanwhileIsNotStored(String edit, String change) throws IOException {
        Workspace workspace = checkout("one").set("cacheableCommand", COMMAND + "; sleep 0.02; " + edit);
        workspace.cached();
        assertThat(workspace.log().text())
                .contains("not stored, because an input changed while the work ran (" + change + ")");
        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"package-lock.json, touch", "run.sh, chmod +x"})
    void whatToolsDoToTheirInputsInEveryRunIsNoEdit(String input, String tool) throws IOException {
        Workspace workspace = checkout("one")
                .write(input, "")
                .set("checksumFile", input)
                .set("cacheableCommand", COMMAND + "; sleep 0.02; " + tool + " " + input);
        workspace.path(input).toFile().setExecutable(input.endsWith(".sh"));
        workspace.cached();
        assertThat(workspace.log().text()).contains("deps: stored");
    }

    @Test
    void aNameThatTheEntryLacksIsAMiss() throws IOException {
        checkout("one").cached();
        Workspace wider = checkout("one").set("directories", "out", "runs");
        assertThat(wider.cached().hit()).isFalse();
        assertThat(wider.log().text()).contains("the entry has no 'runs'", "stored 2 files");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "echo 'two  spaces' > out # two  spaces",
                "echo abc | tr b x > out # axc",
                "false || X=\"a b\" && echo \"$X\" > out # a b",
                "echo 'café 名 100%s' > out # café 名 100%s",
                "cat > out; echo no input >> out # no input"
            })
    void theShellReadsTheCommand(String command, String result) throws IOException {
        Workspace workspace = checkout("one").set("cacheableCommand", command);
        workspace.cached();
        assertThat(Files.readString(workspace.path("out"))).isEqualTo(result + "\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "set +e\nfalse",
                "set -e\nfalse && true",
                "false && true || true",
                "if false && true\nthen false\nfi",
                "true &&\n false ||\n true",
                "true && \\\n true"
            })
    void aScriptGoesOnWhereItsAuthorSaysSo(String first) throws IOException {
        Workspace workspace =
                checkout("one").set("cacheableCommand", first + "\n  mkdir out\n  cd out\n  echo é >result\n");
        workspace.cached();
        assertThat(workspace.path("out/result")).usingCharset(UTF_8).hasContent("é");
        assertThat(workspace.log().text()).contains(" \\n mkdir out \\n cd out");
        assertThat(workspace.log().warnings()).isEmpty();
    }

    @Test
    void textThatOnlyLooksLikeAChainStaysAsItIs() throws IOException {
        Workspace workspace =
                checkout("one").set("cacheableCommand", "cat > out <<END\na && b\nc\nEND\necho 'd &&\ne' >> out");
        workspace.cached();
        assertThat(workspace.path("out")).hasContent("a && b\nc\nd &&\ne");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mkdir out\nfalse\ntrue",
                "mkdir out\nfalse && true\ntrue",
                "mkdir out\nfalse &&\ntrue\ntrue",
                "# no set +e\nmkdir out é\nfalse && true\ntrue",
                "set -e\nmkdir out\nfalse\ntrue",
                "set -u -o errexit\nmkdir out\nfalse\ntrue",
                "# note\nmkdir \\\n out &&\n\nfalse &&\ntrue"
            })
    void aScriptStopsAtAFailingLineAndStoresNothing(String command) throws IOException {
        Workspace workspace = checkout("one").set("cacheableCommand", command);
        assertThatThrownBy(workspace::cached).hasMessageContaining("ended with status 1");
        assertThat(workspace.log().warnings()).isEmpty();
        assertThat(store.names()).isEmpty();
    }

    @Test
    void logsBothStreamsAndAnUnfinishedLastLine() throws IOException {
        Workspace workspace =
                checkout("one").set("cacheableCommand", "touch out; echo first; echo second >&2; printf last");
        workspace.cached();
        assertThat(workspace.log().all()).containsSequence("[INFO] first", "[INFO] second", "[INFO] last");
    }

    @Test
    void rootDirMovesOnlyTheCommand() throws IOException {
        Workspace workspace = checkout("one")
                .write("web/input", "inner")
                .set("rootDir", "web")
                .set("directories", "web/out");
        assertThat(workspace.cached().checksum()).isEqualTo(MD5_OF_ONE);
        assertThat(workspace.path("web/out/result")).hasContent("inner");
        assertThat(store.names()).contains("shop/content/main/deps/web/out.tar.gz");
    }

    @Test
    void skipRunsTheCommandAndLeavesTheStoreAlone() throws IOException {
        Workspace workspace = checkout("one").set("skip", "true");
        assertThat(workspace.cached().hit()).isFalse();
        assertThat(workspace.load().hit()).isFalse();
        assertThat(workspace.exists().hit()).isFalse();
        assertThat(workspace.store()).isNull();
        assertThat(workspace.path("runs")).hasContent("ran");
        assertThat(store.server().requests()).isEmpty();
    }

    @Test
    void aMissingBucketWarnsOnceAndTheCommandRuns() throws IOException {
        Workspace workspace = checkout("one").set("bucketUrl", "gs://absent");
        assertThat(workspace.cached().hit()).isFalse();
        assertThat(workspace.log().warnings()).singleElement().asString().contains("the bucket absent does not exist");
        assertThat(workspace.path("runs")).hasContent("ran");
    }

    @Test
    void withFailOnErrorAMissingBucketFailsBeforeTheCommand() throws IOException {
        Workspace workspace = checkout("one").set("bucketUrl", "gs://absent").set("failOnError", "true");
        assertThatThrownBy(workspace::cached).hasMessageContaining("Correct bucketUrl");
        assertThat(workspace.path("runs")).doesNotExist();
    }

    @Test
    void theDefaultStoreIsAFolderUnderHomeAndTheLogSaysSo() throws IOException {
        Workspace workspace = checkout("one").set("bucketUrl");
        workspace.cached();
        assertThat(workspace.log().text()).containsOnlyOnce("bucketUrl is not set");
        assertThat(workspace.home().resolve("store/shop/metadata/main/deps.json"))
                .isRegularFile();
    }

    @Test
    void aVersionRecordsHowLongTheCommandTook() throws IOException {
        checkout("one").set("cacheableCommand", "sleep 0.05; touch out").cached();
        assertThat(MetadataCodec.read(store.get("shop/metadata/main/deps.json"))
                        .versions()
                        .get(0)
                        .work()
                        .took())
                .isPositive();
    }
}
