package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Entries with versions must load in every later release. The zip holds a folder store, and is never made again. The
 * single file of each version holds that version's {@code checksumValue}. In the caches {@code gzip} and {@code zstd},
 * {@code cached-fs} stored v2. The store of v2 in the cache {@code cut} ended before it had filled the classic names.
 */
@ParameterizedClass
@EnumSource(TestStore.Type.class)
class FormatVersion2Test extends VersionFixture {
    private final TestStore.Type type;

    FormatVersion2Test(TestStore.Type type) {
        this.type = type;
    }

    @BeforeEach
    void fill() throws IOException {
        open(type);
        store.putAll("/format-2.zip");
    }

    @ParameterizedTest
    @CsvSource({"gzip,v1 v2 v3", "zstd,v1 v2 v3", "none,v1", "cut,v1 v2"})
    void everyVersionLoadsWhole(String cache, String versions) throws IOException {
        for (String version : versions.split(" ")) {
            FrozenSample.assertLoadsWhole(FrozenSample.reader(store, cache, version), version);
        }
        FrozenSample.assertLoadsWhole(store.machine().set("cacheName", cache), versions.replaceAll(".* ", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd"})
    void theRecordedWorkIsStillRecognised(String cache) throws IOException {
        Workspace build = FrozenSample.reader(store, cache, "v2")
                .set("directories", "out/tree", "one:one.json")
                .set("excludes", "*.log")
                .set("readOnly", "true");

        assertThat(build.set("cacheableCommand", "true " + build.module() + "/out")
                        .cached()
                        .hit())
                .isTrue();
        FrozenSample.assertRestored(build, "v2");

        assertThat(build.set("cacheableCommand", "true").cached().hit()).isFalse();
        assertThat(build.log().text()).contains("miss, the command changed;");
    }

    @Test
    void theNextStoreFinishesAnEntryThatWasCutOff() throws IOException {
        assertThat(new String(store.get("shop/metadata/main/cut.json"), UTF_16)).contains("\"formatVersion\": 2");
        assertThat(shownToOlderReaders("main/cut")).isNull();

        writer("A").set("cacheName", "cut").store();

        assertThat(shownToOlderReaders("main/cut")).isEqualTo("A");
        FrozenSample.assertLoadsWhole(FrozenSample.reader(store, "cut", "v2"), "v2");
    }
}
