package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes into the entry and comes out of it, in either store. */
@ParameterizedClass
@EnumSource(TestStore.Type.class)
class RepositoryCacheTest extends RepositoryFixture {
    private final TestStore.Type type;

    RepositoryCacheTest(TestStore.Type type) {
        this.type = type;
    }

    @Override
    TestStore.Type type() {
        return type;
    }

    @Test
    void anEmptyMachineGetsTheFilesOfAnySizeAndNothingElse() throws IOException {
        CiMachine first = machine()
                .restore()
                .download(A, noise(9_000_000))
                .download(B, new byte[0])
                .download(C, noise(70))
                .store();
        assertThat(first.log()).containsSubsequence("no entry on main", "stored 3 files, 9.0 MB in");

        CiMachine second = machine().restore();
        assertThat(second.log()).contains("maven-repository: restored 3 files, 9.0 MB in");
        assertThat(second.files()).containsExactly(A, B, C);
        for (String file : List.of(A, B, C)) {
            assertThat(Files.mismatch(second.path(file), first.path(file))).isEqualTo(-1);
        }
    }

    @Test
    void aFileThatIsThereStays() throws IOException {
        machine().build(A, B);
        CiMachine own = machine();
        Files.createDirectories(own.path(A).getParent());
        Files.writeString(own.path(A), "patched");
        own.build(A, B);
        assertThat(own.path(A)).hasContent("patched");
        assertThat(machine().restore().path(A)).hasContent(A);
    }

    @Test
    void onlyWhatTheBuildUsedAndARemoteRepositoryGaveIsStored() throws IOException {
        String installed = "org/own/1/own-1.jar";
        String copied = "org/copied/1/copied-1.jar";
        CiMachine machine = machine().use(A, B, C, installed, copied);
        Files.writeString(machine.path(C + ".sha1"), "0".repeat(40));
        Files.writeString(machine.path("org/own/1/_remote.repositories"), "own-1.jar>central=\nown-1.jar>=");
        Files.delete(machine.path("org/copied/1/_remote.repositories"));

        machine.build(A, C, installed, copied, "org/s/1-SNAPSHOT/s-1-20260101.120000-1.jar", A + ".lastUpdated");
        assertThat(restored()).containsExactly(A);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s  a-1.jar\r\n", "SHA1(a-1.jar)= %S", "\uFEFF%s"})
    void aChecksumFileMayHaveMoreThanTheDigits(String form) throws IOException {
        CiMachine machine = machine().restore().use(A);
        Files.writeString(machine.path(A + ".sha1"), form.formatted(Files.readString(machine.path(A + ".sha1"))));
        machine.store();
        assertThat(restored()).containsExactly(A);
    }

    @Test
    void aRepairedFileOfTheSameSizeReplacesTheStoredOne() throws IOException {
        machine().restore().download(A, "broken".getBytes(UTF_8)).store();
        machine().restore().download(A, "mended".getBytes(UTF_8)).store();
        assertThat(machine().restore().path(A)).hasContent("mended");
        assertThat(layers()).hasSize(1);
    }

    @Test
    void oneNewDependencyAddsItsOwnBytes() throws IOException {
        machine().restore().download(A, noise(100_000)).store();
        machine().restore().use(A).download(B, noise(500)).store();
        assertThat(layerBytes()).isEqualTo(100_500);
        assertThat(restored()).containsExactly(A, B);
    }

    @Test
    void aBranchReadsItsFallbacksAndStoresWhatTheyLack() throws IOException {
        machine().build(A);
        CiMachine branch = machine().set("branch", "feature").build(A, B);
        assertThat(branch.log()).contains("restored 1 file", "stored 1 file");
        assertThat(machine().set("branch", "feature").restore().files()).containsExactly(A, B);
        assertThat(restored()).containsExactly(A);
    }

    @Test
    void aBranchsOwnRepairOutranksItsFallback() throws IOException {
        machine().build(A);
        machine()
                .set("branch", "feature")
                .restore()
                .download(A, "mended".getBytes(UTF_8))
                .store();
        assertThat(machine().set("branch", "feature").restore().path(A)).hasContent("mended");
    }

    @Test
    void racingBuildsEndWithTheUnion() throws Exception {
        machine().build(A);
        List<Callable<CiMachine>> racers = new ArrayList<>();
        List<String> all = new ArrayList<>(List.of(A, B));
        for (int i = 0; i < 6; i++) {
            all.add("org/r/%d/r.jar".formatted(i));
            racers.add(machine().restore().use(A, B, all.get(all.size() - 1))::store);
        }
        ExecutorService threads = Executors.newFixedThreadPool(racers.size());
        try {
            for (Future<CiMachine> racer : threads.invokeAll(racers)) {
                assertThat(racer.get().warnings()).isEmpty();
            }
        } finally {
            threads.shutdownNow();
        }
        assertThat(restored()).isEqualTo(all);
    }

    @Test
    void useCountsAcrossBuildsAndTheRestExpires() throws IOException {
        machine().build(A, B, C);
        letPass(Duration.ofDays(10));
        machine().build(A);
        letPass(Duration.ofDays(5));
        assertThat(machine().build(B).log()).contains("dropped 1 file");
        assertThat(restored()).containsExactly(A, B);
    }

    @Test
    void aBuildThatChangesNothingWritesOnceADay() throws IOException {
        machine().build(A, B, VERSIONS);
        letPass(Duration.ofHours(13 * 24 + 12));
        assertThat(machine().build(A, VERSIONS).log()).contains("noted which files are in use");
        letPass(Duration.ofHours(23));

        Map<String, Object> before = store.versions();
        assertThat(machine()
                        .restore()
                        .use(A)
                        .download(VERSIONS, noise(9))
                        .store()
                        .log())
                .contains("nothing new to store");
        assertThat(store.versions()).isEqualTo(before);

        letPass(Duration.ofHours(2));
        machine().restore().use(A).download(VERSIONS, noise(9)).store();
        assertThat(restored()).containsExactly(A, VERSIONS);
        assertThat(machine().restore().path(VERSIONS)).hasBinaryContent(noise(9));
    }

    @Test
    void manyLayersAreMergedAndTheLargeOneStays() throws IOException {
        machine().restore().download(A, noise(100_000)).store();
        String large = layers().get(0);
        CiMachine machine = machine();
        for (int i = 0; i < 20; i++) {
            machine.build("org/n/%d/n.jar".formatted(i));
        }
        assertThat(layers()).hasSizeLessThan(10).contains(large);
        assertThat(restored()).hasSize(21);
    }

    @Test
    void aMostlyDeadLayerIsWrittenAgain() throws IOException {
        machine().restore().download(A, noise(100_000)).download(B, noise(500)).store();
        letPass(Duration.ofDays(15));
        assertThat(machine().build(B).log()).contains("dropped 1 file", "merged 1 file");
        assertThat(layerBytes()).isEqualTo(500);
        assertThat(machine().restore().path(B)).hasBinaryContent(noise(500));
    }

    @Test
    void anExcludedFileIsNeitherRestoredNorKept() throws IOException {
        machine().build(A, B);
        CiMachine excluding =
                machine().set("repository.excludes", "org/b/**, org/c/**").restore();
        assertThat(excluding.files()).containsExactly(A);
        excluding.use(A, B, C).store();
        assertThat(restored()).containsExactly(A);
    }

    @Test
    void aListOfVersionsServesAnotherMirrorToo() throws IOException {
        machine().build(A, VERSIONS);
        assertThat(machine().mirror("nexus").restore().files())
                .containsExactly(A, VERSIONS, "org/a/maven-metadata-nexus.xml");
    }

    @Test
    void mavenIsToldThatItNeverFetchedARestoredListOfVersions() throws IOException {
        machine().restore().use(A, VERSIONS).store();
        String status = "org/a/resolver-status.properties";
        CiMachine machine = machine()
                .mirror("my nexus")
                .write(status, "maven-metadata-other.xml.lastUpdated=7".getBytes(UTF_8))
                .restore();
        Properties notes = new Properties();
        notes.load(new StringReader(Files.readString(machine.path(status))));
        assertThat(notes)
                .isEqualTo(Map.of(
                        "maven-metadata-central.xml.lastUpdated", "0",
                        "maven-metadata-my nexus.xml.lastUpdated", "0",
                        "maven-metadata-other.xml.lastUpdated", "7"));
    }

    @Test
    void aFileThatMavenSoughtUnderAnotherOriginGetsThatWithoutAnUpload() throws IOException {
        machine().build(A, B);
        List<String> layers = layers();
        String origin = Origins.of("central", "https://repository.example.com");
        machine().origin(origin).restore().download(A, A.getBytes(UTF_8)).use(B).store();

        List<String> index = new ArrayList<>();
        editIndex(line -> {
            index.add(line);
            return line;
        });
        assertThat(index).map(line -> StoredFile.parse(line).file().origin()).containsExactly(origin, "central");
        assertThat(layers()).isEqualTo(layers);
    }

    @Test
    void anExpiredLayerCostsOnlyItsFilesAndIsMended() throws IOException {
        machine().build(A);
        String first = layers().get(0);
        machine().build(A, B);
        store.remove(first);

        CiMachine machine = machine().restore();
        assertThat(machine.files()).containsExactly(B);
        assertThat(machine.log()).contains("1 file had expired or arrived damaged");
        machine.use(A, B).store();
        assertThat(restored()).containsExactly(A, B);
    }

    @Test
    void aMachineThatHasAllNoticesAnExpiredLayerWithinADay() throws IOException {
        CiMachine warm = machine().build(A);
        letPass(Duration.ofDays(2));
        store.remove(layers().get(0));
        warm.build(A);
        assertThat(restored()).containsExactly(A);
    }

    @Test
    void listPruneAndDoctorKnowTheEntry() throws IOException {
        machine().build(A);
        machine().build(A, B);
        Workspace admin = store.machine().set("cacheName");
        admin.goals().list();
        assertThat(admin.log().text()).containsPattern("main +maven-repository .* 2 ");
        admin.goals().doctor(false);
        assertThat(admin.log().text()).contains("has 2 files in 2 layers");

        store.backdate(".layer", Duration.ofDays(3));
        admin.set("branch").set("olderThan", "2d").goals().prune();
        assertThat(restored()).containsExactly(A, B);
        admin.set("olderThan").set("cacheName", "maven-repository").goals().prune();
        assertThat(store.names()).isEmpty();
    }

    @Test
    void neitherKindOfCacheOverwritesTheOther() throws IOException {
        machine().build(A);
        Workspace goals = store.machine().set("directories", "out").write("out/f", "f");
        assertThat(goals.set("cacheName", "maven-repository").load().hit()).isFalse();
        assertThatThrownBy(goals::store).hasMessageContaining("is a Maven repository");
        assertThat(restored()).containsExactly(A);

        goals.set("cacheName", "deps").store();
        assertThat(machine().set("repository.cacheName", "deps").build(A).warnings())
                .singleElement()
                .asString()
                .contains("is a cache of directories");
        assertThat(store.machine().load().hit()).isTrue();
    }
}
