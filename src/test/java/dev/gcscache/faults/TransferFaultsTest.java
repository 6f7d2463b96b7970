package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.store.Download;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.PartUpload;
import dev.gcscache.store.StagingArea;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transfers that break, stall, or lose their reply. */
class TransferFaultsTest extends BucketFixture {
    private static final int GRANULE = 256 << 10;
    private static final byte[] LARGE = Trees.noise(4 * GRANULE, 2);

    @Test
    void aDownloadGoesOnFromItsLastByteAndProgressResetsTheCount() {
        long generation = bucket.put("o", SMALL).generation();
        machine.set("maxAttempts", "2");
        faults.times(3, any(), Fault.cutResponse(300));

        assertThat(read(generation, 1000)).isEqualTo(SMALL);
        assertThat(server.requests())
                .extracting(request -> request.query().get("generation") + " "
                        + request.headers().get("Range"))
                .isEqualTo(Stream.of(0, 300, 600, 900)
                        .map(from -> generation + " bytes=" + from + "-999")
                        .toList());
    }

    @Test
    void aDownloadNeverJoinsTwoGenerations() {
        byte[] other = Trees.noise(1000, 3);
        faults.intercept(request -> {
            if (server.requests().size() == 2) {
                bucket.put("o", other);
            }
        });
        long generation = bucket.put("o", SMALL).generation();
        faults.once(any(), Fault.cutResponse(300));
        assertThatThrownBy(() -> read(generation, 1000)).hasMessageContaining("changed or deleted by another build");

        server.clearRequests();
        bucket.put("o", SMALL);
        faults.once(any(), Fault.cutResponse(300));
        assertThat(read(ObjectStore.ANY, 1000)).isEqualTo(other);
    }

    @Test
    void anUploadGoesOnFromWhatWasKeptAndProgressResetsTheCount() {
        machine.set("maxAttempts", "2");
        faults.times(4, RequestRecord::carriesContent, Fault.cutRequest(GRANULE + 100));

        put(LARGE);

        assertThat(bucket.get("o")).isEqualTo(LARGE);
        assertThat(server.requests())
                .filteredOn(RequestRecord::carriesContent)
                .extracting(request -> request.headers().getOrDefault("Content-Range", "whole"))
                .containsExactly(
                        "whole",
                        "bytes 0-1048575/1048576",
                        "bytes 262144-1048575/1048576",
                        "bytes 524288-1048575/1048576",
                        "bytes 786432-1048575/1048576");
    }

    @Test
    void anUploadWithoutProgressGivesUp() {
        Faults.Rule rule = faults.always(RequestRecord::carriesContent, Fault.cutRequest(100));
        assertThatThrownBy(() -> put(LARGE)).hasMessageContaining("Gave up after 6 attempts");
        assertThat(rule.hits()).isEqualTo(6);
        assertThat(bucket.names()).isEmpty();
    }

    static Stream<Arguments> sessionFaults() {
        return Stream.of(Fault.status(503), Fault.reset(), Fault.lostReply(), Fault.cutResponse(10), Fault.flipBit())
                .flatMap(fault -> IntStream.rangeClosed(1, 5).mapToObj(n -> Arguments.of(fault, n)));
    }

    @ParameterizedTest
    @MethodSource("sessionFaults")
    void aResumedUploadSurvivesAFaultAtEachOfItsRequests(Fault fault, int n) {
        Faults.Rule rule = faults.nth(1 + n, fault);
        faults.times(2, RequestRecord::carriesContent, Fault.cutRequest(GRANULE + 100));

        assertThat(put(LARGE).generation()).isEqualTo(bucket.object("o").generation());
        assertThat(bucket.get("o")).isEqualTo(LARGE);
        assertThat(rule.hits()).isEqualTo(1);
    }

    @Test
    void anExpiredUploadSessionIsStartedAgain() {
        faults.times(2, RequestRecord::carriesContent, Fault.cutRequest(GRANULE + 100));
        faults.intercept(request -> {
            if (server.requests().size() == 5) {
                server.expireUploadSessions();
            }
        });
        put(LARGE);
        assertThat(bucket.get("o")).isEqualTo(LARGE);
        assertThat(server.requests()).extracting(RequestRecord::status).contains(404);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLostReplyToAWriteAComposeOrADeleteIsNoError(boolean mayList) throws IOException {
        signIn();
        if (!mayList) {
            bucket.hideMissingObjects().deny(CI, "storage.objects.list");
        }
        Stream.of(Kind.UPLOAD, Kind.COMPOSE, Kind.DELETE).forEach(kind -> faults.once(any(kind), Fault.lostReply()));

        ObjectInfo whole = inSession(session -> {
            ObjectStore store = session.store();
            ObjectInfo part = store.put(NewObject.of("part", ObjectStore.ABSENT, LARGE, BINARY), LARGE);
            ObjectInfo composed = store.compose(NewObject.of("o", ObjectStore.ABSENT, LARGE, BINARY), List.of(part));
            store.delete("part", part.generation());
            return composed;
        });

        assertThat(bucket.names()).containsExactly("o");
        assertThat(whole.generation()).isEqualTo(bucket.object("o").generation());
    }

    @Test
    void anotherWritersObjectIsNotTakenForALostWrite() {
        bucket.put("o", LARGE);
        faults.once(any(), Fault.reset());
        assertThatThrownBy(() -> put(SMALL)).hasMessageContaining("changed or deleted by another build");
    }

    @Test
    void aRefusalAfterAPassingFaultIsNotTakenForALostReply() throws IOException {
        signIn();
        long generation =
                bucket.deny(CI, "storage.objects.delete").put("o", SMALL).generation();
        Stream.of(Kind.UPLOAD, Kind.DELETE).forEach(kind -> faults.once(any(kind), Fault.reset()));
        ObjectInfo standing = stat().orElseThrow();

        assertThatThrownBy(() -> inSession(session -> session.store().deleteUnlessReplaced(standing)))
                .hasMessageContaining("lacks storage.objects.delete");
        assertThatThrownBy(() ->
                        inSession(session -> session.store().put(NewObject.of("o", generation, SMALL, BINARY), SMALL)))
                .hasMessageContaining("lacks storage.objects.delete");
    }

    static Stream<Arguments> stalls() {
        return Stream.of(
                Arguments.of(Kind.DOWNLOAD, Fault.stallBeforeReply()),
                Arguments.of(Kind.DOWNLOAD, Fault.stallResponse(100)),
                Arguments.of(Kind.GET, Fault.stallResponse(10)),
                Arguments.of(Kind.TOKEN, Fault.stallResponse(10)),
                Arguments.of(Kind.UPLOAD, Fault.stallRequest(100)));
    }

    @ParameterizedTest
    @MethodSource("stalls")
    void aStallIsCutAndTheNextTryGetsLonger(Kind kind, Fault fault) throws IOException {
        // More than a socket's buffers take, so that the write itself blocks.
        byte[] bytes = kind == Kind.UPLOAD ? new byte[8 << 20] : SMALL;
        signIn();
        machine.set("stallTimeout", "100ms").set("maxAttempts", "20");
        Faults.Rule rule =
                faults.times(2, any(kind).and(request -> kind != Kind.UPLOAD || request.carriesContent()), fault);

        byte[] back = inSession(session -> {
            ObjectStore store = session.store();
            store.put(NewObject.of("o", ObjectStore.ABSENT, bytes, BINARY), bytes);
            return store.readAll(store.stat("o").orElseThrow());
        });

        assertThat(Arrays.mismatch(back, bytes)).isEqualTo(-1);
        assertThat(rule.hits()).isEqualTo(2);
        assertThat(String.join("\n", machine.log().all()))
                .containsSubsequence("nothing moved for 100 ms (stallTimeout)", "nothing moved for 200 ms");
    }

    @Test
    void moreThan32PartsAreJoinedInGroups() {
        byte[] block = Trees.noise((1 << 20) + 1, 4);
        int blocks = 137;
        server.md5InReplies(false);
        faults.once(any(Kind.COMPOSE), Fault.lostReply());
        faults.nth(7, RequestRecord::carriesContent, Fault.cutRequest(GRANULE));

        inSession(session -> {
            ObjectStore store = session.store();
            ObjectInfo whole;
            try (StagingArea area = new StagingArea(store, "staging/", session.parallelism(), machine.log());
                    PartUpload upload = area.upload()) {
                for (int i = 0; i < blocks; i++) {
                    upload.write(ByteBuffer.wrap(block));
                }
                whole = upload.finish("o", ObjectStore.ABSENT, BINARY);
                assertThat(server.requests(Kind.COMPOSE).stream()
                                .map(RequestRecord::object)
                                .distinct())
                        .hasSize(3);
            }
            faults.nth(5, Fault.cutResponse(1000));
            try (Download download = new Download(store, whole, session.parallelism(), session.progress())) {
                for (int i = 0; i < blocks; i++) {
                    assertThat(Arrays.mismatch(download.readNBytes(block.length), block))
                            .isEqualTo(-1);
                }
                assertThat(download.read()).isEqualTo(-1);
            }
            return whole;
        });

        assertThat(bucket.names()).containsExactly("o");
        assertThat(bucket.object("o").componentCount()).isEqualTo(34);
    }
}
