package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.Patience;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.RetryPolicy;
import dev.gcscache.store.StoreException;
import dev.gcscache.testing.Retriers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which failures are tried again, how often, and after what wait. */
class RetryRulesTest extends BucketFixture {
    static Stream<Fault> passing() {
        return Stream.concat(
                Stream.of(408, 429, 500, 502, 503, 504, 599).map(Fault::status),
                Stream.of(Fault.reset(), Fault.lostReply(), Fault.cutResponse(0), Fault.cutResponse(10)));
    }

    static Stream<Fault> rateLimits() {
        return Stream.of("rateLimitExceeded", "userRateLimitExceeded")
                .map(reason -> Fault.status(403, reason, "Slow down"));
    }

    @ParameterizedTest
    @MethodSource({"passing", "rateLimits"})
    void aPassingFaultGetsMaxAttemptsTries(Fault fault) {
        long generation = bucket.put("o", SMALL).generation();
        faults.times(5, any(), fault);
        assertThat(stat().orElseThrow().generation()).isEqualTo(generation);
        assertThat(server.requests()).hasSize(6);
        assertThat(machine.log().text()).isEmpty();

        Faults.Rule rule = faults.always(any(), fault);
        assertThatThrownBy(this::stat).hasMessageContainingAll("Cannot read gs://cache/o", "Gave up after 6 attempts");
        assertThat(rule.hits()).isEqualTo(6);
    }

    @Test
    void aRefusalThatIsCutShortIsAskedForAgain() {
        faults.once(any(), Fault.cutResponse(10));
        assertThat(stat()).isEmpty();
        assertThat(server.requests()).extracting(RequestRecord::status).containsExactly(404, 404);
    }

    @ParameterizedTest
    @CsvSource({
        "400, invalid, answered 400",
        "401, required, refuses anonymous callers",
        "403, forbidden, refuses anonymous callers",
        "412, conditionNotMet, changed or deleted by another build",
        "501, notImplemented, answered 501",
        "403, quotaExceeded, Raise the project's quota",
        "403, dailyLimitExceeded, Raise the project's quota",
        "429, quotaExceeded, Raise the project's quota"
    })
    void aLastingRefusalFailsAtOnce(int status, String reason, String message) {
        faults.always(any(), Fault.status(status, reason, "No"));
        assertThatThrownBy(() -> put(SMALL)).isInstanceOf(StoreException.class).hasMessageContaining(message);
        assertThat(server.requests()).hasSize(1);
    }

    @ParameterizedTest
    @MethodSource({"passing", "rateLimits"})
    void aTokenRequestIsRetriedByTheSameRules(Fault fault) throws IOException {
        signIn();
        faults.times(5, any(Kind.TOKEN), fault);
        assertThat(stat()).isEmpty();
        assertThat(server.requests(Kind.TOKEN)).hasSize(6);

        Faults.Rule rule = faults.always(any(Kind.TOKEN), fault);
        assertThatThrownBy(this::stat).hasMessageContainingAll("Cannot sign in", "Gave up after 6 attempts");
        assertThat(rule.hits()).isEqualTo(6);
    }

    @Test
    void aRevokedKeyFailsAtOnce() throws IOException {
        signIn();
        server.accounts().revoke(CI);
        assertThatThrownBy(this::stat).hasMessageContaining("invalid_grant");
        assertThat(server.requests()).hasSize(1);
    }

    @Test
    void anUntrustedCertificateFailsAtOnce() {
        machine.set("endpoint", server.tlsEndpoint());
        assertThatThrownBy(this::stat).hasMessageContaining("certificate is not trusted");
        assertThat(machine.log().all()).noneMatch(line -> line.contains("Trying again"));
    }

    @Test
    void aLongErrorPageDoesNotSpoilTheNextTry() {
        faults.once(any(), Fault.status(503, "backendError", "x".repeat(100_000)));
        machine.set("maxAttempts", "2");
        assertThat(stat()).isEmpty();
    }

    @Test
    void googlesOwnRetriesAreOffForAServiceAccount() throws IOException {
        signIn();
        machine.write("key.json", server.accounts().serviceAccountKey(CI)).set("maxAttempts", "2");
        faults.always(any(), Fault.status(503));
        assertThatThrownBy(this::stat).hasMessageContaining("Gave up after 2 attempts");
        assertThat(server.requests()).hasSize(2);
    }

    @Test
    void aTokenThatExpiresMidwayIsRenewedThroughPassingFaults() throws IOException {
        signIn();
        faults.rule(any(Kind.TOKEN), 2, 2, Fault.status(503));
        inSession(session -> {
            session.store().stat("o");
            server.accounts().expireTokens();
            return session.store().put(NewObject.of("o", ObjectStore.ABSENT, SMALL, BINARY), SMALL);
        });
        assertThat(server.requests())
                .extracting(RequestRecord::status)
                .containsExactly(200, 404, 401, 503, 503, 200, 200);
        assertThat(bucket.get("o")).isEqualTo(SMALL);
    }

    @Test
    void aRefusedTokenIsRenewedOnce() throws IOException {
        signIn();
        faults.always(any(Kind.GET), Fault.status(401));
        assertThatThrownBy(this::stat).hasMessageContaining("was refused");
        assertThat(server.requests())
                .extracting(RequestRecord::kind)
                .containsExactly(Kind.TOKEN, Kind.GET, Kind.TOKEN, Kind.GET);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 500, 1000",
        "1, 500, 1000",
        "2, 1000, 2000",
        "3, 2000, 4000",
        "6, 16000, 32000",
        "7, 16000, 32000",
        "1000, 16000, 32000"
    })
    void theWaitIsHalfToAllOfACeilingThatDoubles(int failures, long shortest, long longest) {
        RetryPolicy policy = new RetryPolicy(6, Duration.ofSeconds(1), Duration.ofSeconds(32));
        assertThat(Stream.of(0.0, 0.5, 1.0)
                        .map(random -> policy.delay(failures, random).toMillis()))
                .containsExactly(shortest, (shortest + longest) / 2, longest);
    }

    @Test
    void theFirstWaitAfterA429IsNotShortened() {
        faults.once(any(), Fault.status(429));
        machine.set("retryDelay", "200ms").set("maxRetryDelay", "1s");
        assertThat(stat()).isEmpty();
        assertThat(machine.log().all()).anyMatch(line -> line.endsWith("Trying again in 200 ms."));
    }

    @Test
    void eachStallDoublesThePatienceOfThatRequestUpTo16Times() {
        Retrier retrier = Retriers.of(new RetryPolicy(7, Duration.ZERO, Duration.ZERO), machine.log());
        List<Integer> factors = new ArrayList<>();
        assertThatThrownBy(() -> retrier.call(() -> {
                    factors.add(allowedSeconds());
                    throw new StoreException(
                            factors.size() == 2 ? StoreException.Kind.TRANSIENT : StoreException.Kind.STALLED, "No.");
                }))
                .hasMessageContaining("7 attempts");
        assertThat(factors).containsExactly(1, 2, 2, 4, 8, 16, 16);
        assertThat(allowedSeconds()).isEqualTo(1);
    }

    private static int allowedSeconds() {
        return (int) Patience.current().connect(Duration.ofSeconds(1)).toSeconds();
    }
}
