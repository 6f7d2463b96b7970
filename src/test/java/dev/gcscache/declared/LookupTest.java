package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How load-fs and fs-exists answer. */
class LookupTest {
    @TempDir
    Path temp;

    private TestStore store;
    private Workspace reader;

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        reader = store.machine().set("directories", "out");
    }

    @AfterEach
    void close() {
        store.close();
    }

    private ResultProperties stored(String compression) throws IOException {
        return store.machine()
                .write("out/a", "a")
                .set("directories", "out")
                .set("checksumValue", "v1")
                .set("compression", compression)
                .store();
    }

    private ResultProperties run(String goal) {
        return switch (goal) {
            case "load" -> reader.load();
            case "exists" -> reader.exists();
            default -> reader.store();
        };
    }

    @ParameterizedTest
    @CsvSource({"load,,INFO", "load,ignore,INFO", "load,WARN,WARNING", "exists,ignore,INFO", "exists,warn,WARNING"})
    void aToleratedMissIsOneLine(String goal, String onMiss, String level) {
        reader.set("onInexistantCache", onMiss);
        assertThat(run(goal).hit()).isFalse();
        assertThat(reader.log().text())
                .isEqualTo("[" + level + "] deps: miss, no entry; looked for gs://cache/shop/metadata/main/deps.json");
        assertThat(reader.module()).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"load,fail", "exists,", "exists,Fail"})
    void aMissCanFailTheBuild(String goal, String onMiss) {
        reader.set("onInexistantCache", onMiss);
        assertThatThrownBy(() -> run(goal))
                .isInstanceOf(CacheException.class)
                .hasMessageContainingAll("no entry", "set onInexistantCache");
    }

    @ParameterizedTest
    @CsvSource({
        "load,checksumValue,v2,another checksum",
        "exists,checksumValue,v2,another checksum",
        "load,directories,other,has no 'other'",
        "exists,directories,other,has no 'other'",
        "load,app,other,no entry",
        "load,branch,other,no entry",
        "load,cacheName,dep,no entry"
    })
    void aMissSaysWhy(String goal, String parameter, String value, String reason) throws IOException {
        stored("gzip");
        reader.set("onInexistantCache", "ignore").set(parameter, value);
        assertThat(run(goal).hit()).isFalse();
        assertThat(reader.log().text()).contains(reason);
        assertThat(reader.module()).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "none"})
    void existsDownloadsOnlyTheMetadata(String compression) throws IOException {
        stored(compression);
        store.server().clearRequests();
        assertThat(reader.exists().hit()).isTrue();
        assertThat(store.server().requests(RequestRecord.Kind.DOWNLOAD))
                .extracting(RequestRecord::object)
                .containsExactly("shop/metadata/main/deps.json");
        assertThat(reader.module()).isEmptyDirectory();
    }

    @Test
    void outcomesBecomeProperties() throws IOException {
        assertThat(reader.load().properties())
                .isEqualTo(Map.of(
                        "gcs-cache.deps.hit", "false", "gcs-cache.deps.checksum", "", "gcs-cache.deps.branch", ""));
        assertThat(stored("gzip").properties()).isEqualTo(Map.of("gcs-cache.deps.checksum", "v1"));
        assertThat(reader.load().properties())
                .isEqualTo(Map.of(
                        "gcs-cache.deps.hit",
                        "true",
                        "gcs-cache.deps.checksum",
                        "v1",
                        "gcs-cache.deps.branch",
                        "main"));
    }

    @Test
    void aNewerFormatIsAMissThatSaysSo() throws IOException {
        store.put("shop/metadata/main/deps.json", "{\"formatVersion\": 3}".getBytes(UTF_8));
        assertThat(reader.load().hit()).isFalse();
        assertThat(reader.log().warnings())
                .singleElement()
                .asString()
                .contains("formatVersion 3", "upgrade the plugin");
    }

    @ParameterizedTest
    @CsvSource({"load,", "exists,false", "store,false"})
    void withoutFailOnErrorAMissingBucketOrRefusedLoginIsAWarning(String goal, String failOnError) throws IOException {
        reader.write("out/a", "a").set("failOnError", failOnError).set("onInexistantCache", "ignore");
        store.bucket().requireSignIn();
        run(goal);
        assertThat(reader.log().warnings()).singleElement().asString().contains("refuses anonymous callers");
        reader.set("bucketUrl", "gs://absent");
        run(goal);
        assertThat(reader.log().warnings()).singleElement().asString().contains("the bucket absent does not exist");
    }

    @ParameterizedTest
    @CsvSource({"load,true", "exists,", "store,"})
    void withFailOnErrorAMissingBucketOrRefusedLoginFails(String goal, String failOnError) throws IOException {
        reader.write("out/a", "a").set("failOnError", failOnError).set("onInexistantCache", "ignore");
        store.bucket().requireSignIn();
        assertThatThrownBy(() -> run(goal)).hasMessageContainingAll("refuses anonymous callers", "keyConfigFile");
        reader.set("bucketUrl", "gs://absent");
        assertThatThrownBy(() -> run(goal)).hasMessageContaining("the bucket absent does not exist. Correct bucketUrl");
    }
}
