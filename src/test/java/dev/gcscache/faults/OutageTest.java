package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.session.BucketConnection;
import dev.gcscache.store.StoreException;
import dev.gcscache.testing.Trees;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole goals on a bucket that is down, slow or limited. */
class OutageTest extends BucketFixture {
    private static final String METADATA = "shop/metadata/main/deps.json";

    @BeforeEach
    void configure() throws IOException {
        machine.write("out/file", "old")
                .set("directories", "out")
                .set("checksumValue", "1")
                .set("leftovers", "keep")
                .set("cacheableCommand", "echo ran >> runs");
    }

    @ParameterizedTest
    @EnumSource(
            value = Kind.class,
            names = {"DOWNLOAD", "TOKEN"})
    void cachedFsWarnsOnceAndRunsAndLaterGoalsDoNotTry(Kind down) throws IOException {
        signIn();
        Faults.Rule rule = faults.always(any(down), Fault.reset());
        machine.inOneBuild();

        assertThat(machine.cached().hit()).isFalse();
        assertThat(machine.log().warnings())
                .singleElement()
                .asString()
                .contains("Gave up after 6 attempts", "Running the command without the cache.");
        assertThat(rule.hits()).isEqualTo(6);

        server.clearRequests();
        assertThat(machine.set("cacheName", "other").cached().hit()).isFalse();
        assertThat(machine.log().warnings()).singleElement().asString().contains("Not trying gs://cache/");
        assertThatThrownBy(machine::store).hasMessageContaining("Not trying gs://cache/");
        assertThat(server.requests()).isEmpty();
        assertThat(machine.path("runs")).hasContent("ran\nran");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterItsRestABucketGetsOneTryUntilItAnswers(boolean signedIn) throws IOException {
        if (signedIn) {
            signIn();
        }
        machine.inOneBuild();
        wentDownLongAgo();
        Faults.Rule rule = faults.always(any(Kind.DOWNLOAD), Fault.status(503));
        machine.load();
        assertThat(rule.hits()).isEqualTo(1);

        faults.clear();
        wentDownLongAgo();
        machine.load();
        faults.times(5, any(Kind.DOWNLOAD), Fault.status(503));
        machine.store();
        assertThat(bucket.names()).contains(METADATA);
    }

    @Test
    void aRefusalIsAnAnswerToo() throws IOException {
        signIn();
        machine.inOneBuild();
        wentDownLongAgo();
        faults.once(any(Kind.DOWNLOAD), Fault.status(403));
        machine.load();
        machine.store();
        assertThat(bucket.names()).contains(METADATA);
    }

    private void wentDownLongAgo() {
        long then = System.nanoTime() - Duration.ofMinutes(2).toNanos();
        machine.build().state().of(BucketConnection.DOWN_SINCE).put(server.endpoint() + " gs://cache/", then);
    }

    @Test
    void aBucketThatGoesDownAfterTheCommandCostsOneWarning() {
        faults.rule(any(), 2, Integer.MAX_VALUE, Fault.status(503));
        machine.cached();
        assertThat(machine.log().warnings()).singleElement().asString().contains("Nothing was stored.");
        assertThat(machine.path("runs")).hasContent("ran");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void aBuildGivesUpOnFailingWritesOnceAndGoesOnReading(String compression) throws IOException {
        machine.set("compression", compression).store();
        machine.inOneBuild().set("threads", "1");
        faults.always(any(Kind.UPLOAD), Fault.status(503));

        machine.set("cacheName", "first").cached();
        assertThat(machine.log().warnings()).singleElement().asString().contains("Gave up after 6 attempts");

        server.clearRequests();
        machine.set("cacheName", "second").cached();
        assertThat(server.requests(Kind.UPLOAD)).isEmpty();
        assertThat(machine.log().warnings()).singleElement().asString().contains("Not writing to gs://cache/");
        assertThat(machine.set("cacheName", "deps")
                        .write("out/file", "edited")
                        .load()
                        .hit())
                .isTrue();

        faults.clear();
        machine.set("cacheName", "required").store();
        assertThat(bucket.names()).contains("shop/metadata/main/required.json");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void timeoutEndsAStallAndAWaitBetweenTries(boolean stalls) {
        faults.always(any(), stalls ? Fault.stallBeforeReply() : Fault.status(503));
        machine.set("timeout", "300ms")
                .set("stallTimeout", "1h")
                .set("retryDelay", "1h")
                .set("maxRetryDelay", "1h");

        assertThatThrownBy(machine::store)
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("did not finish within timeout, 300 ms");
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void timeoutAlsoEndsACleanUpThatStalls() {
        faults.always(request -> Coordinates.isWrittenOnce(request.object()), Fault.stallBeforeReply());
        machine.set("timeout", "500ms").set("stallTimeout", "1h");

        assertThatThrownBy(machine::store).hasMessageContaining("did not finish within timeout");
        assertThat(bucket.has(METADATA)).isFalse();
    }

    @Test
    void aHitDoesNotWaitToRecordItsUse() throws IOException {
        machine.store();
        store.backdate("", Duration.ofDays(2));
        Faults.Rule rule = faults.always(any(Kind.PATCH), Fault.status(503));

        assertThat(machine.write("out/file", "edited").load().hit()).isTrue();
        assertThat(machine.log().warnings()).isEmpty();
        assertThat(rule.hits()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"gzip, UPLOAD", "gzip, TOKEN", "gzip, DOWNLOAD", "none, DOWNLOAD"})
    void anInterruptEndsAStalledGoalAndChangesNothing(String compression, Kind kind) throws IOException {
        signIn();
        machine.set("compression", compression).set("stallTimeout", "1h").store();
        Set<String> names = bucket.names();
        machine.write("out/file", "edited");
        Map<String, String> before = Trees.contents(machine.module());
        Predicate<RequestRecord> stalled =
                any(kind).and(request -> !request.object().equals(METADATA));
        Thread goal = Thread.currentThread();
        faults.always(stalled, Fault.stallBeforeReply());
        faults.intercept(request -> {
            // Once the server has handled the request, so that a staged part exists for the clean-up to find.
            if (stalled.test(request)) {
                CompletableFuture.delayedExecutor(0, TimeUnit.SECONDS).execute(() -> {
                    while (request.status() == 0) {
                        CancelledException.sleep(Duration.ofMillis(1));
                    }
                    goal.interrupt();
                });
            }
        });

        assertThatThrownBy(kind == Kind.UPLOAD ? machine::store : machine::load).isInstanceOf(CancelledException.class);
        assertThat(Trees.contents(machine.module())).isEqualTo(before);
        assertThat(bucket.names()).isEqualTo(names);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void aStoreWaitsOutTheLimitOnWritesToOneName(String compression) throws IOException {
        machine.set("compression", compression).store();
        // The limit holds for a name until it has refused a write to it, however long that takes.
        faults.intercept(request -> bucket.limitWriteRate(
                server.requests().stream()
                                .anyMatch(earlier -> earlier.status() == 429
                                        && earlier.object().equals(request.object()))
                        ? Duration.ZERO
                        : Duration.ofDays(1)));

        machine.write("out/file", "new")
                .set("checksumValue", "2")
                .set("threads", "1")
                .store();

        assertThat(server.requests())
                .filteredOn(request -> request.status() == 429)
                .extracting(RequestRecord::object)
                .contains(METADATA);
        assertThat(bucket.names()).noneMatch(Coordinates::isStaged);
        assertThat(machine.write("out/file", "edited").load().hit()).isTrue();
        assertThat(machine.path("out/file")).hasContent("new");
    }
}
