package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** In a bucket with a hierarchical namespace a write creates folders, which have permissions and limits of their own. */
class HierarchicalBucketTest extends AccessFixture {
    /** What release 1.0.0 grants for writing to the branch main. */
    private static final String OBJECTS_ONLY = """
            [{"role": "roles/storage.admin", "members": ["user:admin@example.com"]},
             {"role": "roles/storage.objectUser", "members": ["serviceAccount:ci@acme.iam.gserviceaccount.com"],
              "condition": {"title": "gcs-cache shop main", "expression":
                "resource.name.startsWith('projects/_/buckets/cache/objects/shop/metadata/main/') || \
            resource.name.startsWith('projects/_/buckets/cache/objects/shop/content/main/')"}}]
            """;

    private Workspace ci() throws IOException {
        return machineOf(CI).set("directories", "out").set("checksumValue", "1").set("failOnError", "true");
    }

    @ParameterizedTest
    @CsvSource({"gzip, main, main", "none, main, main", "gzip, team/pr, team/pr/7", "none, , feature/x"})
    void aGrantedWriterCanBeTheFirstToStore(String compression, String granted, String branch) throws IOException {
        bucket.hierarchicalNamespace();
        grant("write", granted);

        ci().set("branch", branch)
                .set("compression", compression)
                .write("out/a/b", "b")
                .store();

        assertThat(ci().set("branch", branch).load().hit()).isTrue();
    }

    @Test
    void aGrantGivesNothingOnTheFoldersAboveOrBeside() {
        bucket.hierarchicalNamespace();
        grant("write", "pr");

        assertThat(bucket.allows(CI, "storage.folders.delete", "shop/content/pr/7/"))
                .isTrue();
        assertThat(Stream.of("shop/", "shop/content/", "shop/content/main/", "shop/metadata/prod/"))
                .noneMatch(folder -> bucket.allows(CI, "storage.folders.create", folder));
    }

    @Test
    void neitherADryRunNorAGrantToReadCreatesFolders() {
        bucket.hierarchicalNamespace();
        grant("read", "main");
        admin.set("dryRun", "true");
        grant("write", "main");

        assertThat(store.server().requests(Kind.CREATE_FOLDER)).isEmpty();
    }

    @Test
    void aGrantStandsThoughItsFoldersCannotBeCreated() {
        bucket.hierarchicalNamespace().deny(ADMIN, "storage.folders.create");
        grant("write", "main");

        assertThat(rolesOf(MEMBER)).hasSize(1);
        assertThat(admin.log().warnings()).singleElement().asString().contains("storage.folders.create");
    }

    @Test
    void aGrantOnObjectsAloneIsFoundByDoctorAndReplacedByARepeat() throws IOException {
        bucket.hierarchicalNamespace().uniformAccess().setBindings(OBJECTS_ONLY);
        bucket.put("shop/metadata/main/other.json", new byte[1]);
        bucket.put("shop/content/main/other/a", new byte[1]);
        Workspace ci = ci().write("out/a", "a");

        assertThatThrownBy(ci::store).hasMessageContainingAll("storage.folders.create", "gcs-cache:grant");
        assertThatThrownBy(() -> ci.goals().doctor(false));
        assertThat(ci.log().text()).contains("[FAIL]", "storage.folders.create");

        grant("write", "main");
        assertThat(rolesOf(MEMBER)).hasSize(1);
        ci.goals().doctor(false);
        ci.store();
    }

    @ParameterizedTest
    @CsvSource({"main, 0", ", 0", "other, 1"})
    void revokeKnowsAGrantOnObjectsAlone(String branch, int left) {
        bucket.uniformAccess().setBindings(OBJECTS_ONLY);
        admin.set("members", MEMBER).set("branch", branch);

        revoke();

        assertThat(rolesOf(MEMBER)).hasSize(left);
    }

    static Stream<String> beyondTheLimits() {
        return Stream.of("d/".repeat(50) + "file", ("d".repeat(200) + "/").repeat(3) + "file");
    }

    @ParameterizedTest
    @MethodSource("beyondTheLimits")
    void aFileBeyondTheLimitsOfFoldersIsStoredUnderAnotherName(String path) throws IOException {
        bucket.hierarchicalNamespace();
        grant("write", "main");
        Workspace writer = ci().set("compression", "none").write("out/" + path, "deep");
        writer.store();

        Workspace reader = ci();
        assertThat(reader.load().hit()).isTrue();
        assertThat(Trees.snapshot(reader.path("out"))).isEqualTo(Trees.snapshot(writer.path("out")));
    }

    @ParameterizedTest
    @MethodSource("beyondTheLimits")
    void inAFlatBucketItKeepsItsName(String path) throws IOException {
        grant("write", "main");
        assertThat(admin.log().warnings()).isEmpty();
        ci().set("compression", "none").write("out/" + path, "deep").store();

        assertThat(bucket.names()).contains("shop/content/main/deps/out/" + path);
    }

    @Test
    void anEntryBeyondTheLimitsOfFoldersNamesThem() throws IOException {
        bucket.hierarchicalNamespace();
        admin.set("directories", "out").set("branch", "b/".repeat(50) + "b").write("out/a", "a");

        assertThatThrownBy(admin::store).hasMessageContainingAll("512 bytes", "50 levels", "Shorten");
    }
}
