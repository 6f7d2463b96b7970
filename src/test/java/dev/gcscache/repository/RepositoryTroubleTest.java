package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests, faults and bad entries. */
class RepositoryTroubleTest extends RepositoryFixture {
    private static boolean isOfLayer(RequestRecord request) {
        return String.valueOf(request.object()).endsWith(".layer");
    }

    @Test
    void onlyTheBytesOfMissingFilesAreDownloaded() throws IOException {
        CiMachine machine = machine()
                .restore()
                .download(A, noise(2_000_000))
                .download(B, noise(300))
                .download(C, noise(1_000_000))
                .store();
        Files.delete(machine.path(B));
        store.server().clearRequests();
        machine.restore();
        assertThat(machine.path(B)).hasBinaryContent(noise(300));
        assertThat(store.server().requests())
                .filteredOn(RepositoryTroubleTest::isOfLayer)
                .extracting(RequestRecord::bytesOut)
                .containsExactly(300L);
    }

    @Test
    void aMachineThatHasEverythingMakesOneRequestForEachBranch() throws IOException {
        CiMachine machine = machine().variable("CI_DEFAULT_BRANCH", "main").build(A, B);
        store.server().clearRequests();
        assertThat(machine.build(A, B).log()).contains("nothing is missing", "nothing new to store");
        assertThat(store.server().requests()).hasSize(1);
    }

    @Test
    void aDamagedFileIsLeftOutAndStoredAgain() throws IOException {
        machine().build(A, B);
        store.bucket().corrupt(layers().get(0), 3);
        CiMachine machine = machine().restore();
        assertThat(machine.files()).containsExactly(B);
        machine.use(A, B).store();
        assertThat(machine().restore().path(A)).hasContent(A);
    }

    @Test
    void aStoreThatDoesNotAnswerIsOneWarning() throws IOException {
        store.server().faults().always(request -> true, Fault.status(503));
        assertThat(machine().build(A).warnings()).singleElement().asString().contains("The build goes on without it.");
        assertThatThrownBy(machine().set("failOnError", "true")::restore).isInstanceOf(CacheException.class);
    }

    @Test
    void aRestoreThatFailsLeavesNoPartOfAFile() throws IOException {
        machine().restore().download(A, noise(9_000_000)).store();
        store.server().faults().rule(RepositoryTroubleTest::isOfLayer, 2, Integer.MAX_VALUE, Fault.status(503));
        CiMachine machine = machine().restore();
        assertThat(machine.warnings()).hasSize(1);
        assertThat(machine.files()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aStoreThatIsCutOffAtAnyRequestLeavesAWholeEntry(int request) throws IOException {
        machine().restore().download(A, noise(1000)).use(B).store();
        letPass(Duration.ofDays(15));
        CiMachine machine = machine().restore().use(B, C);
        store.server().faults().rule(any -> true, request, Integer.MAX_VALUE, Fault.status(503));
        machine.store();
        store.server().faults().clear();
        // Whether the fifth request is the last depends on the clock.
        boolean published = request == 6 || (request == 5 && machine.warnings().isEmpty());
        assertThat(restored()).isEqualTo(published ? List.of(B, C) : List.of(A, B));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLostReplyLosesNothing(boolean ofTheLayer) throws IOException {
        store.server()
                .faults()
                .once(
                        request -> request.kind() == RequestRecord.Kind.UPLOAD && isOfLayer(request) == ofTheLayer,
                        Fault.lostReply());
        assertThat(machine().build(A).warnings()).isEmpty();
        assertThat(restored()).containsExactly(A);
    }

    @Test
    void aRestoreFollowsAMergeThatOvertakesIt() throws IOException {
        machine().restore().download(A, noise(1000)).use(B).store();
        letPass(Duration.ofDays(15));
        CiMachine merging = machine().restore().use(B);
        AtomicBoolean first = new AtomicBoolean(true);
        store.server().faults().intercept(request -> {
            if (isOfLayer(request) && first.getAndSet(false)) {
                merging.store();
            }
        });
        assertThat(restored()).containsExactly(B);
    }

    @Test
    void aFileThatAnotherMavenWritesMeanwhileStays() throws IOException {
        machine().build(A);
        CiMachine machine = machine();
        store.server().faults().intercept(request -> {
            if (isOfLayer(request)) {
                assertThatCode(() -> machine.download(A, noise(5))).doesNotThrowAnyException();
            }
        });
        assertThat(machine.restore().path(A)).hasBinaryContent(noise(5));
        assertThat(machine.files()).noneMatch(name -> name.contains("/."));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../settings.xml",
                "/tmp/a.jar",
                "org/../../a.jar",
                "org\\..\\a.jar",
                "C:/a.jar",
                ".locks/a",
                "org/a/1/_remote.repositories",
                "org/a/1-SNAPSHOT/a.jar",
                "a\tb"
            })
    void anIndexWithSuchAPathRestoresNothingAndIsReplaced(String path) throws IOException {
        machine().build(A, B);
        editIndex(line -> line.replace(A, path));
        CiMachine machine = machine().restore();
        assertThat(machine.warnings()).singleElement().asString().contains("its index has the line");
        assertThat(machine.files()).isEmpty();
        assertThat(machine.path("../settings.xml")).doesNotExist();
        machine.use(C).store();
        assertThat(restored()).containsExactly(C);
    }

    /** Names that do not compress, so that few fill an index: some 2,900 do. */
    private static Stream<String> longNames(int count) {
        Random random = new Random(count);
        return Stream.generate(() -> {
                    byte[] name = new byte[1000];
                    random.nextBytes(name);
                    return "org/" + HexFormat.of().formatHex(name);
                })
                .limit(count);
    }

    @Test
    void tooManyFilesAreRefusedBeforeAnyUpload() throws IOException {
        CiMachine machine = machine().restore().use(A).useCopies(A, longNames(3000));
        assertThat(machine.store().warnings()).singleElement().asString().contains("more than its metadata can list");
        assertThat(store.server().requests(RequestRecord.Kind.UPLOAD)).isEmpty();
    }

    @Test
    void aLayerIsTakenBackWhenARacingBuildHasFilledTheEntry() throws IOException {
        CiMachine faster = machine().restore().use(A).useCopies(A, longNames(1500));
        CiMachine slower = machine().restore().use(B).useCopies(B, longNames(1501));
        AtomicBoolean first = new AtomicBoolean(true);
        store.server().faults().intercept(request -> {
            if (request.kind() == RequestRecord.Kind.UPLOAD && first.getAndSet(false)) {
                faster.store();
            }
        });
        assertThat(slower.store().warnings()).singleElement().asString().contains("more than its metadata can list");
        assertThat(faster.warnings()).isEmpty();
        assertThat(layers()).hasSize(1);
    }

    @Test
    void theFirstSignInServesTheStoreWhenTheCiServicesTokenIsDead() throws Exception {
        Path subjectToken = temp.resolve("token");
        String key = store.server().accounts().workloadIdentityKey("ci@example.com", subjectToken);
        store.bucket().requireSignIn();
        SSLContext usual = SSLContext.getDefault();
        SSLContext.setDefault(store.server().sslContext());
        try {
            CiMachine machine = machine()
                    .set(
                            "keyConfigFile",
                            Files.writeString(temp.resolve("key.json"), key).toString())
                    .restore();
            Files.writeString(subjectToken, "expired");
            assertThat(machine.use(A).store().log()).contains("stored 1 file");
            assertThat(store.server().accounts().issuedTokens()).hasSize(1);
        } finally {
            SSLContext.setDefault(usual);
        }
    }

    @Test
    void anEntryOfALaterFormatIsNeitherReadNorReplaced() throws IOException {
        byte[] later = "{\"formatVersion\": 3, \"repository\": {}}".getBytes(UTF_8);
        store.put(MAIN.metadata(), later);
        CiMachine machine = machine().restore();
        assertThat(machine.warnings()).singleElement().asString().contains("format");

        assertThat(machine.use(A).store().log()).contains("this plugin is older");
        assertThat(store.names()).containsExactly(MAIN.metadata());
        assertThat(store.get(MAIN.metadata())).isEqualTo(later);
    }
}
