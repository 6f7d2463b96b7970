package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.RequestRecord;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading other branches, and storing after it. */
class FallbackTest extends TwoMachines {
    private void storeOn(String branch, String checksum) throws IOException {
        writer.write("out/from", branch)
                .set("branch", branch)
                .set("checksumValue", checksum)
                .store();
    }

    @ParameterizedTest
    @CsvSource({"v1,v1,v1,feature", "v0,v1,v1,next", ",v0,v1,main", ",,v1,main"})
    void theFirstBranchWithTheChecksumIsTheHit(String own, String next, String main, String expected)
            throws IOException {
        for (String[] entry : new String[][] {{"feature", own}, {"next", next}, {"main", main}}) {
            if (entry[1] != null) {
                storeOn(entry[0], entry[1]);
            }
        }
        Map<String, Object> before = store.versions();
        reader.set("branch", "feature")
                .set("fallbackBranches", "next", "main")
                .set("checksumValue", "v1")
                .set("restoreStale", "true");
        ResultProperties hit = new ResultProperties("deps", true, "v1", expected);

        assertThat(reader.exists()).isEqualTo(hit);
        assertThat(reader.set("cacheableCommand", "exit 1").cached()).isEqualTo(hit);

        assertThat(reader.path("out/from")).hasContent(expected);
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void aMissGivesEachBranchsReason() throws IOException {
        storeOn("main", "v0");

        reader.set("branch", "feature")
                .set("fallbackBranches", "main", "feature")
                .set("checksumValue", "v1")
                .load();

        assertThat(reader.log().text())
                .contains("miss, no entry on feature; the entry has another checksum (checksumValue changed) on main;");
        assertThat(reader.module()).isEmptyDirectory();
    }

    @Test
    void aDamagedEntryGivesWayToTheNextBranch() throws IOException {
        storeOn("feature", "v1");
        storeOn("main", "v1");
        store.bucket().corrupt(store.archives("feature").get(0), 30);

        assertThat(reader.set("branch", "feature")
                        .set("fallbackBranches", "main")
                        .load()
                        .branch())
                .isEqualTo("main");
    }

    @Test
    void withoutAChecksumANewEntryOfTheOwnBranchOutranksTheOneOnDisk() throws IOException {
        storeOn("main", null);
        assertThat(reader.set("branch", "feature")
                        .set("fallbackBranches", "main")
                        .load()
                        .branch())
                .isEqualTo("main");

        storeOn("feature", null);

        assertThat(reader.load().branch()).isEqualTo("feature");
        assertThat(reader.path("out/from")).hasContent("feature");
    }

    @Test
    void aWarmStartIsNoHitAndTheResultGoesToTheOwnBranch() throws IOException {
        storeOn("main", "v0");
        Map<String, Object> main = store.versions();
        reader.set("branch", "feature")
                .set("fallbackBranches", "main")
                .set("checksumValue", "v1")
                .set("restoreStale", "true");

        assertThat(reader.load()).isEqualTo(new ResultProperties("deps", false, "v1", null));
        assertThat(reader.log().text()).contains("warm start with 1 file", "main/deps.json");
        assertThat(reader.set("cacheableCommand", "cp out/from out/copy")
                        .cached()
                        .hit())
                .isFalse();

        assertThat(store.versions()).containsAllEntriesOf(main);
        assertThat(writer.set("branch", "feature")
                        .set("checksumValue", "v1")
                        .load()
                        .hit())
                .isTrue();
        assertThat(writer.path("out/copy")).hasContent("main");
    }

    @Test
    void readOnlyRunsTheCommandAndWritesNothing() throws IOException {
        reader.set("readOnly", "true").set("checksumValue", "v1").set("cacheableCommand", "mkdir out");

        reader.cached();
        reader.store();

        assertThat(reader.path("out")).isDirectory();
        assertThat(reader.log().text()).isEqualTo("[INFO] deps: not stored, because readOnly is set.");
        assertThat(store.server().requests()).extracting(RequestRecord::method).containsOnly("GET");
    }

    @Test
    void aForksMainReadsOursAndWritesUnderItsNumber() throws IOException {
        storeOn("main", "v1");
        Map<String, Object> ours = store.versions();
        reader.set("branch")
                .set("detectBranch", "true")
                .write(".git/HEAD", "ref: refs/heads/main\n")
                .variable("GITLAB_CI", "true")
                .variable("CI_COMMIT_REF_NAME", "main")
                .variable("CI_MERGE_REQUEST_IID", "7")
                .variable("CI_MERGE_REQUEST_TARGET_BRANCH_NAME", "main");

        assertThat(reader.load().branch()).isEqualTo("main");
        reader.write("out/from", "fork").store();

        assertThat(store.versions()).containsAllEntriesOf(ours).containsKey("shop/metadata/pr/7/deps.json");
    }

    @ParameterizedTest
    @CsvSource({
        "v1,v1,'not stored, because this build had a hit'",
        "v2,v2,stored 1 file",
        "v1,v2,stored 2 files",
        ",,stored 2 files"
    })
    void storeAfterALoadStoresUnlessThatHitTheSameChecksum(String loaded, String stored, String outcome)
            throws IOException {
        storeOn("main", "v1");
        reader.inOneBuild().set("checksumValue", loaded).load();

        reader.write("out/more", "more").set("checksumValue", stored).store();

        assertThat(reader.log().text()).startsWith("[INFO] deps: " + outcome);
        assertThat(writer.set("checksumValue").load().checksum()).isEqualTo(stored);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStoreRefusesWhatWasMadeWhileAnInputChanged(boolean oneBuild) throws IOException {
        (oneBuild ? reader.inOneBuild() : reader)
                .write("lock", "old")
                .set("checksumFile", "lock")
                .load();

        reader.write("out/a", "a").write("lock", "edited").store();

        assertThat(reader.log().text()).contains("not stored, because an input changed while the work ran");
        assertThat(writer.load().checksum()).isNull();

        reader.inOneBuild().load();
        reader.write("out/a", "made again").store();
        assertThat(reader.log().text()).contains("deps: stored");
    }
}
