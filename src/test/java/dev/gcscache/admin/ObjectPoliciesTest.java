package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gcscache.fake.FakeObject;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.GoogleTools;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObjectPoliciesTest extends AccessFixture {
    private static final String ANN = "user:ann@example.com";
    private static final List<String> NAMES = List.of("ci/shop/a b+c.json", "ci/shop/deep/é", "ci/shopping", "outside");

    @BeforeEach
    void fill() {
        NAMES.forEach(name -> bucket.put(name, new byte[1]));
        store.server().pageSize(1);
        admin.set("bucketUrl", bucket.url() + "/ci").set("bindings", ANN + ":legacyObjectReader");
    }

    private boolean isHeld(FakeObject object, String member) {
        return bucket.policy(object).toString().contains(member);
    }

    private List<String> granted() {
        return NAMES.stream().filter(name -> isHeld(bucket.object(name), ANN)).toList();
    }

    @Test
    void oneObjectIsGrantedAndRevokedAndTheBucketIsNot() {
        admin.set("object", "shop/a b+c.json");
        grant();
        assertThat(granted()).containsExactly(NAMES.get(0));
        assertThat(rolesOf(ANN)).isEmpty();
        assertThat(admin.log().text())
                .containsSubsequence(
                        "Changed the policy of gs://cache/ci/shop/a b+c.json",
                        "+ " + ANN,
                        "starts without these grants",
                        "predefinedAcl");

        admin.set("bindings", ANN);
        revoke();
        assertThat(granted()).isEmpty();
        assertThat(isHeld(bucket.object(NAMES.get(0)), "projectOwner")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"shop,2", "shop/,2", ",3"})
    void recursiveMeansAFolderOrTheWholeBucketUrl(String object, int count) {
        admin.set("object", object).set("recursive", "true").set("dryRun", "true");
        grant();
        assertThat(admin.log().text()).contains("Would change the policies of %1$d of %1$d objects".formatted(count));
        assertThat(granted()).isEmpty();

        admin.set("dryRun");
        grant();
        assertThat(granted()).isEqualTo(NAMES.subList(0, count));
        grant();
        assertThat(admin.log().text()).contains("Changed the policies of 0 of");
    }

    @ParameterizedTest
    @CsvSource({"shop,true,true,2", "shop,true,false,1", "shop/deep/é,false,true,2", "shop/deep/é,false,false,1"})
    void allVersionsTakesInTheNoncurrentOnes(String object, String recursive, String allVersions, int count) {
        bucket.versioning().put(NAMES.get(1), new byte[2]);
        admin.set("object", object).set("recursive", recursive).set("allVersions", allVersions);
        grant();
        assertThat(bucket.versionsOf(NAMES.get(1)))
                .filteredOn(version -> isHeld(version, ANN))
                .hasSize(count)
                .contains(bucket.object(NAMES.get(1)));
    }

    @Test
    void aConflictKeepsWhatTheOtherWriterGave() throws IOException {
        Workspace other =
                machineOf(ADMIN).set("object", "ci/shopping").set("bindings", "user:bob@example.com:legacyObjectOwner");
        AtomicBoolean first = new AtomicBoolean(true);
        store.server().faults().intercept(request -> {
            if (isPolicyWrite(request) && request.object().equals("ci/shopping") && first.getAndSet(false)) {
                other.goals().grant();
            }
        });
        admin.set("recursive", "true");
        grant();
        assertThat(bucket.policy(bucket.object("ci/shopping")).toString()).contains("ann@", "bob@");
    }

    @Test
    void anObjectThatIsReplacedMeanwhileDoesNotInheritThePolicy() {
        store.server().faults().intercept(request -> {
            if (isPolicyWrite(request) && request.object().equals("ci/shopping")) {
                bucket.put("ci/shopping", new byte[2]);
            }
        });
        admin.set("recursive", "true");
        grant();
        assertThat(granted()).isEqualTo(NAMES.subList(0, 2));
        assertThat(admin.log().text()).contains("Passing over gs://cache/ci/shopping");
    }

    @Test
    void theFirstFailureStopsUnlessTheGoalIsToGoOn() {
        store.server()
                .faults()
                .always(
                        request -> isPolicyWrite(request) && request.object().startsWith("ci/shop/"),
                        Fault.status(403));
        admin.set("recursive", "true").set("threads", "1").set("failOnError", "false");
        assertThatThrownBy(this::grant).hasMessageContainingAll("ci/shop/a b+c.json", "set continueOnError");
        assertThat(granted()).isEmpty();

        admin.set("continueOnError", "true");
        assertThatThrownBy(this::grant).hasMessageContaining("failed for 2 objects");
        assertThat(granted()).containsExactly("ci/shopping");
        assertThat(admin.log().warnings()).hasSize(2).allMatch(line -> line.contains("gs://cache/ci/shop/"));
    }

    @Test
    void aUniformBucketPointsToMembers() {
        bucket.uniformAccess();
        admin.set("recursive", "true").set("continueOnError", "true");
        assertThatThrownBy(this::grant)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("uniform bucket-level access", "members");
    }

    @ParameterizedTest
    @CsvSource({
        "object,shop,set recursive for a folder",
        "object,gs://cache/ci/shopping,follows bucketUrl",
        "bindings,user:ann@example.com:objectViewer,Use legacyObjectReader",
        "bindings,allUsers:legacyObjectReader,allowPublic",
        "members,user:ann@example.com,Use bindings",
        "object,,Set object or recursive"
    })
    void aMistakeChangesNothing(String parameter, String value, String remedy) {
        admin.set("object", "shopping").set("continueOnError", "true").set(parameter, value);
        assertThatThrownBy(this::grant).isInstanceOf(ConfigException.class).hasMessageContaining(remedy);
        assertThat(store.server().requests()).noneMatch(AccessFixture::isPolicyWrite);
    }

    @Test
    void aPolicyFileGoesToOneObjectUnderItsEtagOrToManyUnderTheirOwn() throws IOException {
        admin.set("object", "shopping").set("policyFile", "policy.json");
        grant();
        admin.goals().getPolicy();
        admin.set("object", "shop/deep/é");
        assertThatThrownBy(admin.goals()::setPolicy)
                .hasMessageContaining("The policy of gs://cache/ci/shop/deep/é has changed");

        admin.set("object", "shop").set("recursive", "true").goals().setPolicy();
        assertThat(granted()).isEqualTo(NAMES.subList(0, 3));

        admin.write("policy.json", Files.readString(admin.path("policy.json")).replace(ANN, "allUsers"));
        assertThatThrownBy(admin.goals()::setPolicy).hasMessageContaining("allowPublic");
        admin.set("allowPublic", "true").goals().setPolicy();
        admin.goals().getPolicy();
        assertThat(new ObjectMapper()
                        .readTree(admin.path("policy.json").toFile())
                        .properties())
                .hasSize(2)
                .allMatch(item -> item.getKey().startsWith("gs://cache/ci/shop/")
                        && item.getValue().toString().contains("allUsers"));
    }

    @Test
    void rolesComeFromEveryPage() {
        admin.goals().roles();
        assertThat(admin.log().text())
                .containsSubsequence(
                        "9 roles can be granted on gs://cache:",
                        "roles/storage.admin (The role admin)",
                        "roles/storage.objectViewer (The role objectViewer)",
                        "    Has [storage.objects.get, storage.objects.list].");
        assertThat(store.server().requests(RequestRecord.Kind.IAM)).hasSize(9);
    }

    @Test
    void exchangesAnObjectsPolicyWithGsutil() throws Exception {
        Assumptions.assumeTrue(GoogleTools.installed("gsutil"), "gsutil is not installed");
        // gsutil runs without credentials, so this bucket is open to anyone.
        bucket = store.server().createBucket("open");
        FakeObject object = bucket.put("shop/file", new byte[1]);
        String url = bucket.url() + "/shop/file";
        Path file = admin.path("policy.json");
        GoogleTools tools = new GoogleTools(store.server(), temp.resolve("tools"));
        admin.set("bucketUrl", bucket.url()).set("object", "shop/file").set("policyFile", "policy.json");
        grant();
        admin.goals().getPolicy();
        String theirs = tools.gsutil("iam", "get", url).output();
        assertThat(theirs).contains(ANN).isEqualTo(Files.readString(file));

        Files.writeString(file, theirs.replace("ann@", "bob@"));
        admin.goals().setPolicy();
        admin.goals().getPolicy();
        Files.writeString(file, Files.readString(file).replace("bob@", "eve@"));
        assertThat(tools.gsutil("iam", "set", file.toString(), url).exitCode()).isZero();
        assertThat(bucket.policy(object).toString()).contains("eve@").doesNotContain("ann@", "bob@");
    }

    @Test
    void aGoalThatPassesOverEveryObjectFails() {
        store.server()
                .faults()
                .always(request -> request.kind() == RequestRecord.Kind.IAM, Fault.status(404, "notFound", "Not here"));
        admin.set("recursive", "true");
        assertThatThrownBy(this::revoke).hasMessageContaining("No listed object");
    }
}
