package dev.gcscache.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No goal changes an entry that a later release has written. */
class NewerFormatTest extends UpkeepFixture {
    private static final String METADATA = "shop/metadata/main/deps.json";
    private static final String NEWER = "{\"formatVersion\": 3}";

    @BeforeEach
    void openBucket() throws IOException {
        open(TestStore.Type.BUCKET);
    }

    private Map<String, Object> putEntry(String metadata) throws IOException {
        put(METADATA, metadata);
        put("shop/content/main/deps/out.tar.gz", "x");
        put("shop/content/main/deps/.gcs-cache/version-1-out.tar.gz", "x");
        put("shop/content/main/deps/.gcs-cache/staging-1", "x");
        backdate("", Duration.ofDays(30));
        return store.versions();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void aStoreLeavesIt(String compression) throws IOException {
        Map<String, Object> before = putEntry(NEWER);
        Workspace writer = machine("main", "deps").set("compression", compression);

        assertThatThrownBy(writer::store).hasMessageContainingAll(METADATA, "this plugin is older");
        writer.set("checksumValue", "1")
                .set("cacheableCommand", "true")
                .set("leftovers", "keep")
                .cached();

        assertThat(writer.log().text()).contains("this plugin is older");
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void soItDoesWithOneBeyondTodaysLimits() throws IOException {
        Map<String, Object> before = putEntry("{\"versions\": [" + "1,".repeat(200_000) + "1], \"formatVersion\": 3}");

        assertThatThrownBy(machine("main", "deps")::store).hasMessageContaining("this plugin is older");
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void aStoreLeavesOneThatArrivesMeanwhile() throws IOException {
        store.server().faults().intercept(request -> {
            if (request.carriesContent() && !store.bucket().has(METADATA)) {
                store.bucket().put(METADATA, NEWER.getBytes(UTF_8));
            }
        });

        assertThatThrownBy(machine("main", "deps")::store).hasMessageContaining("this plugin is older");
        assertThat(store.get(METADATA)).asString(UTF_8).isEqualTo(NEWER);
        assertThat(store.names()).containsExactly(METADATA);
    }

    @ParameterizedTest
    @CsvSource({"olderThan, 1d", "maxTotalSize, 1", "branch, **"})
    void pruneLeavesIt(String selector, String value) throws IOException {
        Map<String, Object> before = putEntry(NEWER);
        keeper.set(selector, value);

        assertThat(prune()).anyMatch(line -> line.contains("Sparing main/deps") && line.contains("plugin is older"));
        assertThat(store.versions()).isEqualTo(before);
    }
}
