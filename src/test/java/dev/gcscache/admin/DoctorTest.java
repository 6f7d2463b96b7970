package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Quirk;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoctorTest extends AccessFixture {
    private static String doctor(Workspace workspace) {
        workspace.goals().doctor(false);
        return workspace.log().text();
    }

    private static String failingDoctor(Workspace workspace, String topic) {
        assertThatThrownBy(() -> doctor(workspace)).hasMessageEndingWith("See the fix above for: " + topic + ".");
        return workspace.log().text();
    }

    @Test
    void aGrantIsEnoughAndNothingIsLeftBehind() throws IOException {
        grant("write", "main");
        bucket.hideMissingObjects();
        Workspace ci = machineOf(CI)
                .set("keyConfigFile", "key.json")
                .write("key.json", store.server().accounts().serviceAccountKey(CI));

        assertThat(doctor(ci))
                .containsSubsequence(
                        "[ok]   identity: " + CI,
                        "key.json",
                        "[ok]   store",
                        "[ok]   write",
                        "[ok]   read",
                        "[ok]   delete",
                        "[note] list",
                        "bucket permissions: none",
                        "bucket settings: not visible",
                        "public access: not visible",
                        "can work");
        assertThat(ci.log().warnings()).isEmpty();
        assertThat(bucket.names()).isEmpty();
    }

    @Test
    void aReaderFailsUnlessTheBuildOnlyReads() throws IOException {
        grant("read");
        Workspace ci = machineOf(CI);

        assertThat(failingDoctor(ci, "write"))
                .containsSubsequence("[FAIL] write", "storage.objects.create", "gcs-cache:grant", "[ok]   read");

        store.server().clearRequests();
        assertThat(doctor(ci.set("readOnly", "true"))).contains("[ok]   read");
        assertThat(store.server().requests())
                .allMatch(request -> request.method().equals("GET"));
    }

    @Test
    void aReadOnlyBuildNeedsOneBranchThatItCanRead() throws IOException {
        grant("read", "main");
        Workspace ci = machineOf(CI).set("readOnly", "true").set("branch", "dev");

        assertThat(failingDoctor(ci, "read")).contains("storage.objects.get");
        assertThat(doctor(ci.set("fallbackBranches", "main"))).containsSubsequence("[warn] read", "[ok]   read");
        assertThat(doctor(ci.set("cacheName").set("fallbackBranches")))
                .contains("[warn] read: cannot tell")
                .doesNotContain("can work as configured");
    }

    @Test
    void namesWhatItCouldNotDelete() {
        bucket.deny(ADMIN, "storage.objects.delete");

        assertThat(failingDoctor(admin, "delete")).contains(bucket.names()).contains("left behind");
        assertThat(bucket.names()).hasSize(2);
    }

    @Test
    void stopsAtAStoreOrALoginThatDoesNotWork() throws IOException {
        assertThat(failingDoctor(admin.set("bucketUrl", "gs://gone"), "store")).contains("does not exist");
        assertThat(failingDoctor(store.machine(), "store")).contains("anonymous", "gcs-cache:auth");

        admin.set("keyConfigFile", "key.json")
                .write("key.json", store.server().accounts().serviceAccountKey(CI));
        store.server().accounts().revoke(CI);
        assertThat(failingDoctor(admin, "identity")).contains("the login was refused");
    }

    @Test
    void warnsOfSettingsThatCostOrExpose() {
        bucket.settings("{\"softDeletePolicy\": {\"retentionDurationSeconds\": \"604800\"}}");
        admin.set("bindings", "allUsers:objectViewer").set("allowPublic", "true");
        grant();

        assertThat(doctor(admin))
                .contains(
                        "storage.buckets.setIamPolicy",
                        "[warn] uniform access: off",
                        "[warn] soft delete: on",
                        "7 more days",
                        "no rule deletes anything",
                        "[warn] public access: allUsers");
    }

    @Test
    void approvesAWellKeptBucket() {
        bucket.uniformAccess().settings("""
                {"iamConfiguration": {"publicAccessPrevention": "enforced"},
                 "lifecycle": {"rule": [{"action": {"type": "Delete"}, "condition": {"daysSinceCustomTime": 30}}]}}
                """);

        assertThat(doctor(admin))
                .contains(
                        "uniform access: on",
                        "prevention: enforced",
                        "soft delete: off",
                        "30 idle days",
                        "none in the policy");
        assertThat(admin.log().warnings()).isEmpty();
        assertThat(failingDoctor(admin.set("predefinedAcl", "private"), "write"))
                .contains("fine-grained access");
    }

    @Test
    void checksAFolderToo() throws IOException {
        try (TestStore folder = new TestStore(TestStore.Type.FOLDER, temp.resolve("folder"))) {
            assertThat(doctor(folder.machine()))
                    .contains("[ok]   write", "[ok]   delete")
                    .doesNotContain("identity");
            assertThat(folder.names()).isEmpty();
        }
    }

    @Test
    void aFallbackThatCannotBeReadClearsNoBuild() throws IOException {
        grant("write", "pr");

        assertThat(doctor(machineOf(CI).set("branch", "pr/7").set("fallbackBranches", "main")))
                .contains("[warn] read", "not all could be made");
    }

    @Test
    void saysWhenItChecksTheDefaultFolder() {
        assertThat(doctor(admin.set("bucketUrl"))).contains("[warn] store: bucketUrl is not set");
    }

    @Test
    void saysWhyTheIamCallsGaveNoAnswer() {
        store.server().quirks(Quirk.NO_IAM);

        assertThat(doctor(admin).lines().filter(line -> line.matches(".*(bucket permissions|public access): .*")))
                .hasSize(2)
                .allMatch(line -> line.contains("answered 404") && line.contains("does not offer this call"));

        store.server()
                .faults()
                .always(
                        request -> request.kind() == RequestRecord.Kind.BUCKET
                                || request.kind() == RequestRecord.Kind.LIST,
                        Fault.status(404));
        assertThat(doctor(admin))
                .contains("bucket settings: not checked", "list: Cannot list")
                .doesNotContain("it needs", "not allowed", "another build");
    }

    @ParameterizedTest
    @CsvSource({"NEARLINE, 30", "COLDLINE, 90", "ARCHIVE, 365"})
    void warnsOfAColdStorageClass(String name, int days) {
        bucket.settings("{\"storageClass\": \"" + name + "\"}");
        assertThat(doctor(admin))
                .contains("[warn] storage class: " + name, days + " days", "--default-storage-class=STANDARD");

        bucket.settings("""
                {"lifecycle": {"rule": [{"action": {"type": "SetStorageClass", "storageClass": "%s"}, "condition": {"age": 7}}]}}
                """.formatted(name));
        assertThat(doctor(admin)).contains("[warn] storage class: a lifecycle rule moves objects to " + name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "daysSinceNoncurrentTime": 1   | [ok]   versioning: on
            "isLive": false                | [ok]   versioning: on
            "age": 60                      | [ok]   versioning: on
            "age": 60, "isLive": true      | [warn] versioning: on, and no lifecycle rule deletes old versions
            "numNewerVersions": 1          | [warn] versioning: on, and the lifecycle rules miss some
            "daysSinceCustomTime": 30      | [warn] versioning: on, and the lifecycle rules miss some
            "createdBefore": "2020-01-01"  | [warn] versioning: on, and the lifecycle rules miss some
            """)
    void versioningNeedsARuleForOldVersions(String condition, String finding) {
        bucket.settings("""
                {"versioning": {"enabled": true}, "lifecycle": {"rule": [{"action": {"type": "Delete"}, "condition": {%s}}]}}
                """.formatted(condition));

        assertThat(doctor(admin)).contains(finding);
    }

    @Test
    void leavesNoFolderOfItsOwn() {
        bucket.hierarchicalNamespace();

        doctor(admin.set("branch", "main"));
        doctor(admin.set("cacheName"));

        assertThat(bucket.emptyFolders())
                .containsExactly(
                        "shop/", "shop/content/", "shop/content/main/", "shop/metadata/", "shop/metadata/main/");
    }
}
