package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LastUsedTest extends UpkeepFixture {
    private static final Duration WEEK = Duration.ofDays(7);
    private static final String METADATA = "shop/metadata/main/deps.json";

    private Instant lastUsed() throws Exception {
        return Instant.parse(listJson().path("entries").path(0).path("lastUsed").asText());
    }

    private Workspace readerOfAnEntry(TestStore.Type type, Duration idle) throws IOException {
        open(type);
        machine("main", "deps").store();
        backdate("", idle);
        return store.machine();
    }

    /** The objects that were patched or written, in order. */
    private Stream<String> changed() {
        return store.server().requests().stream()
                .filter(request -> !request.method().equals("GET"))
                .map(RequestRecord::object);
    }

    @ParameterizedTest
    @CsvSource({
        "BUCKET,25,false,true",
        "FOLDER,25,false,true",
        "BUCKET,23,false,false",
        "FOLDER,23,false,false",
        "BUCKET,25,true,false",
        "FOLDER,25,true,false"
    })
    void aHitCountsAsUseOnceADay(TestStore.Type type, int idleHours, String readOnly, boolean refreshed)
            throws Exception {
        Workspace reader = readerOfAnEntry(type, Duration.ofHours(idleHours)).set("readOnly", readOnly);
        Map<String, Object> versions = store.versions();
        if (refreshed) {
            // It holds the time of each version's last use.
            versions.remove(METADATA);
        }

        assertThat(reader.load().hit()).isTrue();

        assertThat(store.versions()).containsAllEntriesOf(versions);
        assertThat(lastUsed().isAfter(Instant.now().minus(Duration.ofHours(1)))).isEqualTo(refreshed);
        keeper.set("olderThan", "12h");
        prune();
        assertThat(names("shop/")).hasSize(refreshed ? 3 : 0);
    }

    @Test
    void theContentIsRefreshedFirstAndASecondHitRefreshesNothing() throws IOException {
        Workspace reader = readerOfAnEntry(TestStore.Type.BUCKET, WEEK);
        store.server().clearRequests();

        reader.load();
        store.machine().load();

        assertThat(changed())
                .containsExactly(store.archives("main").get(0), "shop/content/main/deps/out.tar.gz", METADATA);
    }

    @Test
    void aRefusalIsQuietAndNotRepeated() throws IOException {
        Workspace reader = readerOfAnEntry(TestStore.Type.BUCKET, WEEK);
        store.bucket().deny("ci@acme.test", "storage.objects.update");

        assertThat(reader.variable(
                                "GOOGLE_OAUTH_ACCESS_TOKEN",
                                store.server().accounts().token("ci@acme.test"))
                        .load()
                        .hit())
                .isTrue();

        assertThat(reader.log().text()).startsWith("[INFO] deps: hit, restored").hasLineCount(1);
        assertThat(store.server().requests(RequestRecord.Kind.PATCH))
                .extracting(RequestRecord::status)
                .containsExactly(403);
    }

    @Test
    void anEntryThatIsOnlyEverFoundUnchangedIsStillInUse() throws Exception {
        Workspace reader = readerOfAnEntry(TestStore.Type.BUCKET, Duration.ZERO);
        reader.load();
        backdate("", WEEK);
        try (Stream<Path> records = Files.list(reader.home().resolve("records"))) {
            Files.setLastModifiedTime(
                    records.findFirst().orElseThrow(),
                    FileTime.from(Instant.now().minus(WEEK)));
        }

        reader.load();

        assertThat(reader.log().text()).contains("up to date");
        assertThat(lastUsed()).isAfter(Instant.now().minus(Duration.ofHours(1)));
    }

    @Test
    void aLoadOfOneDirectoryKeepsTheOthersAlive() throws IOException {
        open(TestStore.Type.BUCKET);
        machine("main", "deps")
                .write("other/a", "a")
                .set("directories", "out", "other")
                .store();
        backdate("", WEEK);
        store.server().clearRequests();

        store.machine().set("directories", "out").load();

        assertThat(changed()).containsExactlyInAnyOrderElementsOf(store.names());
    }
}
