package dev.gcscache.faults;

import static dev.gcscache.faults.Versions.MISS;
import static dev.gcscache.faults.Versions.NEW;
import static dev.gcscache.faults.Versions.OLD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.gcscache.fake.FakeGcs;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.StoreException;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Fails every request of a store and of a load in turn, in every way. */
@Timeout(300)
class BucketSweepTest {
    /** How a request goes wrong. */
    enum Way {
        BUSY(Fault.status(503), true),
        RESET(Fault.reset(), true),
        CUT_REQUEST(Fault.cutRequest(10), true),
        CUT_RESPONSE(Fault.cutResponse(10), true),
        LOST_REPLY(Fault.lostReply(), true),
        FLIPPED_BIT(Fault.flipBit(), false),
        REFUSED(Fault.status(400), false),
        FORBIDDEN(Fault.status(403), false),
        /** Neither this request nor any later one arrives. */
        DEATH(Fault.reset(), false);

        @SuppressWarnings("ImmutableEnumChecker") // A fault never changes.
        private final Fault fault;

        private final boolean passes;

        Way(Fault fault, boolean passes) {
            this.fault = fault;
            this.passes = passes;
        }
    }

    @TempDir
    private Path temp;

    private TestStore store;
    private FakeGcs server;
    private Versions versions;

    static Stream<Arguments> cases() {
        return Stream.of("gzip", "zstd", "none")
                .flatMap(compression -> Stream.of(Way.values()).map(way -> Arguments.of(compression, way)));
    }

    @BeforeEach
    void start() {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        server = store.server();
    }

    @AfterEach
    void stop() {
        store.close();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aStoreLeavesEveryEarlierArchiveAndNoWrongVersion(String compression, Way way) throws IOException {
        versions = new Versions(store, compression);
        versions.storeOld();
        Workspace writer = versions.machineWith(NEW);
        List<RequestRecord> clean = requestsOf(writer::store);
        List<String> names = versions.classic();
        int objects = store.names().size();
        int publication = 1
                + clean.stream()
                        .map(request -> request.kind() + " " + request.object())
                        .toList()
                        .indexOf("UPLOAD shop/metadata/main/deps.json");
        assertThat(publication).isPositive();

        sweep(clean, n -> {
            versions.rewind(store.bucket()::remove);

            Throwable failure = runFailing(n, way, writer, writer::store);

            assertThat(versions.on(writer)).isEqualTo(NEW);
            if (way.passes || way == Way.FLIPPED_BIT) {
                assertThat(failure).isNull();
                assertThat(writer.log().warnings()).isEmpty();
                assertThat(versions.classic()).isEqualTo(names);
                assertThat(store.names()).hasSize(objects);
            } else if (failure != null && n <= publication && way != Way.DEATH) {
                assertThat(store.names()).isEqualTo(versions.saved());
            }
            versions.assertEarlierArchivesLoad();
            versions.assertClassicNamesFitTheirChecksum();
            if (failure != null) {
                assertThat(failure).isInstanceOf(StoreException.class);
                assertThat(versions.loaded()).isIn(n <= publication ? List.of(OLD) : List.of(MISS, NEW));
            } else {
                assertThat(versions.loaded()).isEqualTo(NEW);
            }
            writer.store();
            assertThat(versions.loaded()).isEqualTo(NEW);
            assertThat(versions.classic()).isEqualTo(names);
        });
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aLoadChangesEverythingOrNothing(String compression, Way way) throws IOException {
        versions = new Versions(store, compression);
        versions.machineWith(NEW).store();
        Map<String, Object> entry = store.versions();

        sweep(requestsOf(versions.machineWith(OLD).set("checksumValue", NEW)::load), n -> {
            Workspace reader = versions.machineWith(OLD).set("checksumValue", NEW);
            AtomicBoolean hit = new AtomicBoolean();

            assertThat(runFailing(n, way, reader, () -> hit.set(reader.load().hit())))
                    .isNull();
            assertThat(versions.on(reader)).isEqualTo(hit.get() ? NEW : OLD);
            assertThat(store.versions()).isEqualTo(entry);
            if (!hit.get()) {
                assertThat(way.passes).as(reader.log().text()).isFalse();
                assertThat(reader.log().warnings()).hasSize(1);
                assertThat(reader.load().hit()).isTrue();
                assertThat(versions.on(reader)).isEqualTo(NEW);
            }
        });
    }

    private List<RequestRecord> requestsOf(Runnable goal) {
        server.clearRequests();
        goal.run();
        return server.requests();
    }

    private static void sweep(List<RequestRecord> clean, IoConsumer<Integer> check) throws IOException {
        assertThat(clean).hasSizeGreaterThanOrEqualTo(3);
        for (int n = 1; n <= clean.size(); n++) {
            try {
                check.accept(n);
            } catch (AssertionError | CacheException e) {
                throw new AssertionError("At request " + n + ", " + clean.get(n - 1) + ": " + e.getMessage(), e);
            }
        }
    }

    private Throwable runFailing(int n, Way way, Workspace machine, Runnable goal) throws IOException {
        Faults.Rule rule =
                server.faults().rule(request -> true, n, way == Way.DEATH ? Integer.MAX_VALUE : 1, way.fault);
        Throwable failure = catchThrowable(goal::run);
        Leftovers.assertNone(server, machine);
        server.faults().clear();
        assertThat(rule.hits()).isPositive();
        return failure;
    }
}
