package dev.gcscache.store.gcs;

import static dev.gcscache.store.ObjectStore.ABSENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.FakeBucket;
import dev.gcscache.fake.FakeGcs;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.session.Build;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.settings.StoreSettings;
import dev.gcscache.store.Location;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.RetryingStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.Proxies;
import dev.gcscache.testing.Retriers;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Copies that the service makes in several calls, each of which hands a token to the next. */
class RewriteStepsTest {
    private static final int STEP = 1000;
    private static final byte[] CONTENT = Trees.noise(3 * STEP + 1, 1);

    private final FakeGcs server = FakeGcs.start();
    private final FakeBucket bucket = server.createBucket("steps").rewriteInSteps(STEP);
    private Connections connections;
    private ObjectStore store;

    @BeforeEach
    void open(@TempDir Path temp) throws IOException {
        bucket.put("source", CONTENT);
        Workspace workspace = new Workspace(temp).on(server, bucket.name()).set("maxAttempts", "3");
        Build build = workspace.build();
        StoreConfig config = StoreSettings.read(workspace.options(), build);
        Retrier retrier = Retriers.of(config.retries(), build.reporter());
        connections = new Connections(new Proxies(List.of(), build.environment()), config.stallTimeout());
        Identity identity = config.credentials(build).find(config.gcs().endpoint(), connections, retrier);
        GcsClient client =
                new GcsClient((Location.Bucket) config.location(), config.gcs(), connections, () -> identity);
        store = new RetryingStore(new GcsStore(client), retrier);
    }

    @AfterEach
    void close() {
        connections.close();
        server.close();
    }

    private ObjectInfo copy(long replaces) {
        return store.copy(
                NewObject.of("copy", replaces, CONTENT, NewObject.Attributes.usedNow(NewObject.Attributes.BINARY)),
                "source",
                ObjectStore.ONLY);
    }

    @Test
    void aCopyFollowsTheTokensToTheEnd() {
        ObjectInfo copy = copy(ABSENT);

        assertThat(bucket.get("copy")).isEqualTo(CONTENT);
        assertThat(copy.generation()).isEqualTo(bucket.object("copy").generation());
        assertThat(server.requests(RequestRecord.Kind.COPY))
                .extracting(request -> request.query().get("rewriteToken"))
                .hasSize(4)
                .startsWith((String) null)
                .doesNotHaveDuplicates();
    }

    @Test
    void theConditionHoldsUpToTheLastStep() {
        long old = bucket.put("copy", new byte[] {1}).generation();
        AtomicInteger calls = new AtomicInteger();
        server.faults().intercept(request -> {
            if (calls.incrementAndGet() == 4) {
                bucket.put("copy", new byte[] {2});
            }
        });

        assertThatThrownBy(() -> copy(old))
                .isInstanceOfSatisfying(
                        StoreException.class,
                        e -> assertThat(e.is(StoreException.Kind.CONFLICT)).isTrue());
        assertThat(bucket.get("copy")).containsExactly(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aLostReplyAtAnyStepStillGivesTheCopy(int step) {
        Faults.Rule lost = server.faults().nth(step, Fault.lostReply());

        ObjectInfo copy = copy(ABSENT);

        assertThat(lost.hits()).isOne();
        assertThat(bucket.get("copy")).isEqualTo(CONTENT);
        assertThat(copy.generation()).isEqualTo(bucket.object("copy").generation());
    }
}
