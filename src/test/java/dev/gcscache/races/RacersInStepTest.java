package dev.gcscache.races;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.declared.ResultProperties;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.OlderReader;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Stores that start together and go at one speed, as the jobs of a CI matrix do. Random timing lets one writer get
 * ahead, and so hides a protocol in which writers keep spoiling each other's work.
 */
class RacersInStepTest {
    private static final List<String> DIRECTORIES = List.of("a", "b", "c");
    private static final String EARLIER = "earlier";
    private static final Duration LATENCY = Duration.ofMillis(120);
    private static final Duration WRITE_INTERVAL = Duration.ofSeconds(1);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(1);
    private static final Duration MAX_RETRY_DELAY = Duration.ofSeconds(32);

    @TempDir
    Path root;

    private TestStore store;

    /** What was stored under each checksum. */
    private final Map<String, Map<String, String>> trees = new LinkedHashMap<>();

    private List<RequestRecord> requests = List.of();

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void fourRacersAtTheServicesPaceAllHitAndMakeFewRequests() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, root);
        raceInBucket(4, 1, racer -> racer.set("retryDelay").set("maxRetryDelay"));

        assertThat(requests).extracting(RequestRecord::status).contains(412, 429);
        assertThat(requests.stream().collect(groupingBy(RequestRecord::principal, counting())))
                .hasSize(4)
                .allSatisfy((racer, count) -> assertThat(count).as(racer).isLessThanOrEqualTo(40));
        assertEveryChecksumHits();
        assertClassicNamesGiveTheLatest();
    }

    @Test
    void sixteenRacersAllHit() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, root);
        raceInBucket(16, 10, racer -> racer.set("keepVersions", "17"));

        assertEveryChecksumHits();
        assertClassicNamesGiveTheLatest();
    }

    @Test
    void racersThatEvictEachOtherLeaveOnlyTheVersionsThatAreKept() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, root);
        raceInBucket(8, 10, racer -> racer.set("keepVersions", "2"));

        List<String> kept = hits();
        assertThat(kept).hasSize(2).contains(assertClassicNamesGiveTheLatest()).doesNotContain(EARLIER);
        assertNoOtherArchives();
    }

    @ParameterizedTest
    @CsvSource({"BUCKET, 4", "BUCKET, 16", "FOLDER, 4", "FOLDER, 16"})
    void uncompressedRacersLeaveOneWholeEntry(TestStore.Type type, int count) throws IOException {
        store = new TestStore(type, root);
        UnaryOperator<Workspace> uncompressed = racer -> racer.set("compression", "none");
        if (type == TestStore.Type.BUCKET) {
            raceInBucket(count, 10, uncompressed);
        } else {
            race(racers(count, uncompressed));
        }

        String winner = assertClassicNamesGiveTheLatest();
        assertThat(hits()).containsExactly(winner);
        List<String> objects = new ArrayList<>(List.of(Versions.METADATA));
        for (String name : DIRECTORIES) {
            objects.add(Versions.CONTENT + name + "/data");
            objects.add(Versions.CONTENT + name + "/only-" + winner);
            objects.add(Versions.CONTENT + ".gcs-cache/index/" + name + "/index.jsonl.gz");
        }
        assertThat(store.names()).containsExactlyInAnyOrderElementsOf(objects);
    }

    /** The service's times and the default waits of a retry are all divided by {@code speed}, so their ratios stay. */
    private void raceInBucket(int count, int speed, UnaryOperator<Workspace> settings) throws IOException {
        List<Workspace> racers = racers(
                count,
                racer -> settings.apply(racer.set(
                                "retryDelay", RETRY_DELAY.dividedBy(speed).toMillis() + "ms")
                        .set("maxRetryDelay", MAX_RETRY_DELAY.dividedBy(speed).toMillis() + "ms")));
        for (int i = 0; i < count; i++) {
            racers.get(i)
                    .variable(
                            "GOOGLE_OAUTH_ACCESS_TOKEN",
                            store.server().accounts().token("racer" + i + "@example.com"));
        }
        store.server().clearRequests();
        store.server().shape(LATENCY.dividedBy(speed), 0);
        store.bucket().limitWriteRate(WRITE_INTERVAL.dividedBy(speed));
        // However the threads are scheduled, all of them try to replace the same generation.
        CountDownLatch publishing = new CountDownLatch(count);
        store.server().faults().intercept(request -> {
            if (request.carriesContent() && request.object().equals(Versions.METADATA)) {
                meet(publishing);
            }
        });

        race(racers);

        requests = store.server().requests();
        store.server().shape(Duration.ZERO, 0);
    }

    /** Stores an earlier version too, so that the racers have classic names to replace. */
    private List<Workspace> racers(int count, UnaryOperator<Workspace> settings) throws IOException {
        settings.apply(machineWith(EARLIER)).store();
        List<Workspace> racers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            racers.add(settings.apply(machineWith("v" + i)));
        }
        return racers;
    }

    private static void race(List<Workspace> racers) throws IOException {
        CountDownLatch start = new CountDownLatch(racers.size());
        Versions.together(racers.stream()
                .<Tasks.Task>map(racer -> () -> {
                    meet(start);
                    racer.store();
                    assertThat(racer.log().warnings()).isEmpty();
                })
                .toList());
    }

    private static void meet(CountDownLatch all) {
        all.countDown();
        try {
            if (!all.await(1, TimeUnit.MINUTES)) {
                throw new IllegalStateException("A racer has not arrived");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private Workspace machine() throws IOException {
        return store.machine()
                .set("directories", DIRECTORIES.toArray(String[]::new))
                .set("failOnError", "true");
    }

    private Workspace machineWith(String checksum) throws IOException {
        Workspace machine = machine().set("checksumValue", checksum);
        for (String name : DIRECTORIES) {
            machine.write(name + "/data", (name + checksum).repeat(100)).write(name + "/only-" + checksum, checksum);
        }
        trees.put(checksum, Versions.of(machine));
        return machine;
    }

    /** The checksums that hit, each of which must restore its own tree. */
    private List<String> hits() throws IOException {
        List<String> hits = new ArrayList<>();
        for (Map.Entry<String, Map<String, String>> stored : trees.entrySet()) {
            Workspace reader = machine().set("checksumValue", stored.getKey());
            if (reader.load().hit()) {
                assertThat(Versions.of(reader)).isEqualTo(stored.getValue());
                hits.add(stored.getKey());
            }
        }
        return hits;
    }

    private void assertEveryChecksumHits() throws IOException {
        assertThat(hits()).containsExactlyElementsOf(trees.keySet());
        assertNoOtherArchives();
    }

    private void assertNoOtherArchives() throws IOException {
        List<String> objects = new ArrayList<>(store.archives("main"));
        objects.add(Versions.METADATA);
        DIRECTORIES.forEach(name -> objects.add(Versions.CONTENT + name + ".tar.gz"));
        assertThat(store.names()).containsExactlyInAnyOrderElementsOf(objects);
    }

    /** Returns the latest version's checksum. */
    private String assertClassicNamesGiveTheLatest() throws IOException {
        Workspace reader = machine();
        ResultProperties latest = reader.load();
        assertThat(latest.hit()).as(reader.log().text()).isTrue();
        assertThat(latest.checksum()).isNotEqualTo(EARLIER);
        assertThat(Versions.of(reader)).isEqualTo(trees.get(latest.checksum()));
        assertThat(OlderReader.checksumIn(store::find, "shop", "main/deps")).contains(latest.checksum());
        return latest.checksum();
    }
}
