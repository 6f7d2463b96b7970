package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class VersionsTest extends VersionFixture {
    private Workspace signedIn(Workspace machine, boolean mayList) {
        if (!mayList) {
            store.bucket().deny("ci@acme.test", "storage.objects.list").hideMissingObjects();
        }
        return machine.variable(
                "GOOGLE_OAUTH_ACCESS_TOKEN", store.server().accounts().token("ci@acme.test"));
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,gzip", "BUCKET,zstd", "FOLDER,gzip", "FOLDER,zstd"})
    void anEarlierChecksumStillHits(TestStore.Type type, String compression) throws IOException {
        open(type);
        Workspace build = machine(null)
                .set("checksumFile", "lock")
                .set("compression", compression)
                .set("cacheableCommand", "mkdir -p out && cp lock out/f");
        List<Boolean> outcomes = new ArrayList<>();

        for (String lock : List.of("A", "B", "A", "B")) {
            outcomes.add(build.write("lock", lock).cached().hit());
            assertThat(build.path("out/f")).hasContent(lock);
        }

        assertThat(outcomes).containsExactly(false, false, true, true);
        assertThat(versionObjects()).hasSize(2);
    }

    /** A capital stores that version, a small letter loads it, and a dot lets more than a day pass. */
    @ParameterizedTest
    @CsvSource({
        "BUCKET,1,AB,B",
        "BUCKET,2,ABC,BC",
        "FOLDER,2,ABC,BC",
        "BUCKET,,ABCDEFGHIJK,BCDEFGHIJK",
        // A store of the same checksum takes that version's place.
        "BUCKET,2,ABB,AB",
        "BUCKET,2,ABAC,AC",
        // A hit in the older half counts at once, and one in the fresher half only after a day.
        "BUCKET,2,ABaC,AC",
        "FOLDER,2,ABaC,AC",
        "BUCKET,4,ABCDbEFG,BEFG",
        "BUCKET,4,ABCDcEFG,DEFG",
        "BUCKET,4,ABCD.cEFG,CEFG",
        "FOLDER,4,ABCD.cEFG,CEFG"
    })
    void theLeastRecentlyUsedGoesWithItsContent(TestStore.Type type, String keep, String steps, String kept)
            throws IOException {
        open(type);

        for (String step : steps.split("")) {
            if (step.equals(".")) {
                store.backdate("", Duration.ofHours(25));
            } else if (Character.isUpperCase(step.charAt(0))) {
                writer(step).set("keepVersions", keep).store();
            } else {
                assertThat(machine(step.toUpperCase(Locale.ROOT)).load().hit()).isTrue();
            }
        }

        assertThat(String.join("", hits("ABCDEFGHIJK".split("")))).isEqualTo(kept);
        assertThat(versionObjects()).hasSize(kept.length()).containsExactlyInAnyOrderElementsOf(store.archives("main"));
    }

    @Test
    void aLowerLimitTakesEffectAtTheNextStore() throws IOException {
        open(TestStore.Type.BUCKET);
        storeEach("A", "B", "C", "D");

        writer("E").set("keepVersions", "2").store();

        assertThat(hits("A", "B", "C", "D", "E")).containsExactly("D", "E");
        assertThat(versionObjects()).hasSize(2);
    }

    @ParameterizedTest
    @EnumSource
    void storesWithoutAChecksumShareOneVersion(TestStore.Type type) throws IOException {
        open(type);
        machine(null).write("out/f", "first").store();
        storeEach("A");

        machine(null).write("out/f", "second").store();

        assertThat(versionObjects()).hasSize(2);
        assertThat(loaded(machine(null))).isEqualTo("second");
        assertThat(hits("A")).containsExactly("A");
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,,true", "FOLDER,,true", "BUCKET,other,false", "FOLDER,other,false"})
    void withoutAMatchingChecksumTheLatestStoredIsTaken(TestStore.Type type, String checksum, boolean hit)
            throws IOException {
        open(type);
        storeEach("A", "C", "B");
        store.backdate("", Duration.ofDays(2));
        assertThat(loaded(machine("A"))).isEqualTo("A");
        Workspace reader = machine(checksum).set("restoreStale", String.valueOf(!hit));

        assertThat(reader.load().hit()).isEqualTo(hit);

        assertThat(reader.path("out/f")).hasContent("B");
    }

    @ParameterizedTest
    @CsvSource({
        "true,main,,B,true,2", "false,main,,B,true,2",
        "true,main,,A,true,2", "false,main,,A,true,2",
        "true,main,,C,false,1", "false,main,,C,false,1",
        "true,topic,next main,A,true,4", "false,topic,next main,A,true,4",
        "true,topic,next main,C,false,3", "false,topic,next main,C,false,3"
    })
    void eachBranchCostsOneRequestAndAHitOneMore(
            boolean mayList, String branch, String fallbacks, String checksum, boolean hit, int requests)
            throws IOException {
        open(TestStore.Type.BUCKET);
        storeEach("A", "B");
        Workspace reader = signedIn(machine(checksum), mayList)
                .set("branch", branch)
                .set("fallbackBranches", fallbacks == null ? new String[0] : fallbacks.split(" "));
        store.server().clearRequests();

        assertThat(reader.load().hit()).isEqualTo(hit);

        assertThat(store.server().requests()).hasSize(requests);
    }

    @ParameterizedTest
    @CsvSource({
        "BUCKET,true,A,B",
        "BUCKET,true,B,A",
        "BUCKET,false,A,B",
        "BUCKET,false,B,A",
        "FOLDER,true,A,B",
        "FOLDER,true,B,A"
    })
    void aVersionWhoseObjectsAreGoneIsAPlainMissUntilItIsStoredAgain(
            TestStore.Type type, boolean mayList, String gone, String other) throws IOException {
        open(type);
        Workspace writer = writer(gone);
        (gone.equals("A") ? writer : writer("A")).store();
        (gone.equals("B") ? writer : writer("B")).store();
        store.remove(store.archives("main").get(gone.equals("B") ? 0 : 1));
        Workspace reader = machine(gone).write("out/f", "mine").set("onInexistantCache", "ignore");
        if (type == TestStore.Type.BUCKET) {
            signedIn(reader, mayList);
            signedIn(writer, mayList);
        }

        assertThat(loaded(reader)).isNull();
        assertThat(reader.log().text()).contains("miss, its version has expired");
        assertThat(reader.path("out/f")).hasContent("mine");
        assertThat(reader.exists().hit()).isFalse();
        assertThat(reader.log().warnings()).isEmpty();
        assertThat(hits("A", "B")).containsExactly(other);

        writer.store();
        assertThat(hits("A", "B")).containsExactly("A", "B");
    }

    @ParameterizedTest
    @CsvSource({
        "BUCKET,none,none",
        "FOLDER,none,none",
        "BUCKET,gzip,none",
        "FOLDER,gzip,none",
        "BUCKET,none,gzip",
        "FOLDER,none,gzip"
    })
    void anUncompressedVersionHasNoOtherBesideIt(TestStore.Type type, String first, String second) throws IOException {
        open(type);
        writer("A").write("out/only-in-first", "").set("compression", first).store();

        writer("B").set("compression", second).set("keepVersions", "5").store();

        assertThat(hits("A", "B")).containsExactly("B");
        assertThat(versionObjects()).hasSize(second.equals("none") ? 0 : 1);
        assertThat(store.names()).noneMatch(name -> name.contains("only-in-first"));
        assertThat(shownToOlderReaders("main/deps")).isEqualTo("B");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "101", "1.5", "all", "99999999999"})
    void aBadLimitIsRefusedBeforeAnyWork(String keep) throws IOException {
        open(TestStore.Type.BUCKET);
        Workspace writer = writer("A").set("keepVersions", keep).set("cacheableCommand", "touch ran");

        for (Runnable goal : List.<Runnable>of(writer::store, writer::cached)) {
            assertThatThrownBy(goal::run)
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContainingAll("keepVersions '" + keep + "'", "from 1 to 100");
        }
        assertThat(writer.path("ran")).doesNotExist();
        assertThat(store.server().requests()).isEmpty();
    }
}
