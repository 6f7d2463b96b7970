package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.testing.TestStore;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ListGoalTest extends UpkeepFixture {
    private static final String TIME = "\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d";

    @ParameterizedTest
    @EnumSource
    void printsASortedTableWithATotal(TestStore.Type type) throws IOException {
        open(type);
        putForeign("main/plain", false, "out/a", "out/b", "out/c");
        putForeign("feature/login/npm", true, "out.tar.gz");
        put("shop/metadata/main/torn.json", "{");
        put("shop/metadata/readme.txt", "no entry");
        machine("main", "deps").set("app", "shop-admin").store();

        assertThat(list().stream()
                        .map(line -> line.replaceAll(TIME, "YYYY-MM-DD hh:mm").replaceAll("(damaged| in ).*", "$1")))
                .containsExactly(
                        "BRANCH         CACHE  CHECKSUM  SIZE  FILES  MADE (UTC)        LAST USED (UTC)",
                        "feature/login  npm    -         32 B      -  YYYY-MM-DD hh:mm  YYYY-MM-DD hh:mm",
                        "main           plain  -         35 B      3  YYYY-MM-DD hh:mm  YYYY-MM-DD hh:mm",
                        "main           torn   -          1 B      -  YYYY-MM-DD hh:mm  YYYY-MM-DD hh:mm  the entry is damaged",
                        "Total: 3 entries, 68 B for app shop in ");
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void writesJson(TestStore.Type type, String compression) throws Exception {
        open(type);
        Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        machine("feature/x", "web/deps")
                .set("compression", compression)
                .set("checksumValue", "v1")
                .store();
        long size = size("");
        backdate("", Duration.ofDays(3));
        put("shop/content/feature/x/web/deps/.gcs-cache/staging/1/0", "a part is not counted");

        JsonNode json = listJson();

        JsonNode entry = json.path("entries").path(0);
        assertThat(json.toString().replaceAll("\\d{4}-[^\"]*Z", "T"))
                .isEqualTo(
                        "{'app':'shop','totalSize':#,'entries':[{'branch':'feature/x','cacheName':'web/deps','size':#,'files':2,'made':'T','lastUsed':'T','checksum':'v1','problem':null,'versions':[{'size':#,'files':2,'made':'T','lastUsed':'T','checksum':'v1','problem':null}]}]}"
                                .replace('\'', '"')
                                .replace("#", Long.toString(size)));
        assertThat(Instant.parse(entry.path("made").asText())).isBetween(start, Instant.now());
        assertThat(Instant.parse(entry.path("lastUsed").asText()).plus(Duration.ofDays(3)))
                .isBetween(start, Instant.now());
        assertThat(Files.getPosixFilePermissions(keeper.path("target/deep/list.json")))
                .isEqualTo(
                        Files.getPosixFilePermissions(keeper.write("other", "").path("other")));
    }

    @ParameterizedTest
    @EnumSource
    void anEmptyStoreHasATotalAlone(TestStore.Type type) throws IOException {
        open(type);

        assertThat(list()).singleElement().asString().startsWith("Total: 0 entries, 0 B for app shop in ");
    }

    @ParameterizedTest
    @CsvSource({
        "feature,, feature/deps",
        "/feature/,, feature/deps",
        "feature/*,, feature/x/deps",
        "feature/**,, feature/x/deps feature/x/y/deps",
        "feature*,, feature/deps feature-2/deps",
        "v1.0,, v1.0/deps v1.0/deps-linux",
        ",deps-*, v1.0/deps-linux",
        "v*,deps, v1.0/deps v1x0/deps",
        "feat,, ''"
    })
    void selectorsMatchWholeNames(String branch, String cacheName, String expected) throws Exception {
        open(TestStore.Type.FOLDER);
        for (String entry : List.of(
                "feature/deps",
                "feature-2/deps",
                "feature/x/deps",
                "feature/x/y/deps",
                "v1.0/deps",
                "v1.0/deps-linux",
                "v1x0/deps")) {
            putForeign(entry, true);
        }
        keeper.set("branch", branch).set("cacheName", cacheName);

        List<String> found = new ArrayList<>();
        listJson()
                .path("entries")
                .forEach(entry -> found.add(entry.path("branch").asText() + "/"
                        + entry.path("cacheName").asText()));

        assertThat(String.join(" ", found)).isEqualTo(expected);
    }

    @Test
    void followsEveryPage() throws IOException {
        open(TestStore.Type.BUCKET);
        for (int i = 0; i < 5; i++) {
            putForeign("pr/" + i + "/deps", true, "out.tar.gz");
        }
        store.server().pageSize(2);
        store.server().emptyPages(true);

        assertThat(list()).last().isEqualTo("Total: 5 entries, 160 B for app shop in gs://cache/");
    }

    @Test
    void aFileThatCannotBeWrittenIsNamed() throws IOException {
        open(TestStore.Type.FOLDER);
        keeper.write("target", "a file").set("jsonFile", "target/list.json");

        assertThatThrownBy(this::list)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("Cannot write jsonFile", "a file is in the way");
    }

    @Test
    void aRefusedListingSaysSo() throws IOException {
        open(TestStore.Type.BUCKET);
        store.bucket().deny("ci@acme.test", "storage.objects.list");
        keeper.variable("GOOGLE_OAUTH_ACCESS_TOKEN", store.server().accounts().token("ci@acme.test"))
                .set("branch", "main");

        assertThatThrownBy(this::list)
                .hasMessageContainingAll("lacks storage.objects.list", "roles/storage.legacyBucketReader");
        assertThatThrownBy(this::prune).hasMessageContaining("lacks storage.objects.list");
    }
}
