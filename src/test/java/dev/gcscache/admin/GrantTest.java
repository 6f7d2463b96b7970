package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.text.CacheException;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GrantTest extends AccessFixture {
    private static final String FOREIGN = """
            [{"role": "roles/storage.admin", "members": ["user:admin@example.com", "deleted:user:old@example.com?uid=1"]},
             {"role": "roles/storage.objectViewer", "members": ["serviceAccount:ci@acme.iam.gserviceaccount.com"],
              "condition": {"title": "logs", "description": "für die Revision", "expression": "resource.name.endsWith('.log')"}}]
            """;

    @ParameterizedTest
    @CsvSource({
        "'', shop/metadata/main/npm.json, true",
        "'', shop/content/a/b/npm/x.tar.gz, true",
        "'', shop-admin/metadata/main/npm.json, false",
        "'', shop/other, false",
        "'', '', false",
        "pr, shop/metadata/pr/7/npm.json, true",
        "pr/, shop/content/pr/7/npm/x.tar.gz, true",
        "pr, shop/metadata/production/npm.json, false",
        "pr, shop/content/main/npm/x.tar.gz, false"
    })
    void aGrantCoversExactlyItsPrefixes(String branch, String object, boolean allowed) {
        grant("write", branch);

        assertThat(bucket.allows(CI, CREATE, object)).isEqualTo(allowed);
        assertThat(bucket.allows(CI, GET, object)).isEqualTo(allowed);
    }

    @Test
    void readingIsNotWritingAndTheBucketsPrefixCounts() {
        admin.set("bucketUrl", "gs://cache/team");
        grant("READ");

        assertThat(bucket.allows(CI, GET, "team/shop/metadata/main/a.json")).isTrue();
        assertThat(bucket.allows(CI, CREATE, "team/shop/metadata/main/a.json")).isFalse();
        assertThat(bucket.allows(CI, GET, "shop/metadata/main/a.json")).isFalse();
    }

    static Stream<String> awkwardNames() {
        return Stream.of(
                "it's",
                "x') || true || ('",
                "back\\",
                "a\\'b",
                "q\"q",
                "\\u0041",
                "分支😀",
                "a\u2028b",
                "$1\\E",
                "b".repeat(300));
    }

    @ParameterizedTest
    @MethodSource("awkwardNames")
    void aNameStaysTextInTheCondition(String branch) {
        JsonNode before = bucket.policy().get("bindings");
        admin.set("expires", "1d");
        grant("write", branch);

        assertThat(bucket.allows(CI, CREATE, "shop/metadata/" + branch + "/a.json"))
                .isTrue();
        assertThat(bucket.allows(CI, CREATE, "shop/metadata/main/a.json")).isFalse();

        admin.set("branch");
        revoke();
        assertThat(bucket.policy().get("bindings")).isEqualTo(before);
    }

    @Test
    void showsADiffAndChangesNothingInADryRunOrARepeat() {
        JsonNode before = bucket.policy();
        admin.set("dryRun", "true");
        grant("read");
        assertThat(admin.log().text())
                .containsSubsequence("Would change", "+ " + MEMBER + " roles/storage.objectViewer if resource.name");
        assertThat(bucket.policy()).isEqualTo(before);

        admin.set("dryRun");
        grant();
        JsonNode granted = bucket.policy();
        grant();
        assertThat(admin.log().text()).contains("needs no change");
        assertThat(bucket.policy()).isEqualTo(granted).isNotEqualTo(before);

        revoke();
        assertThat(admin.log().text()).contains("- " + MEMBER);
        revoke();
        assertThat(admin.log().text()).contains("needs no change");
    }

    @Test
    void aRepeatReplacesTheExpiry() {
        grant("read");
        admin.set("expires", "2d");
        grant();

        assertThat(rolesOf(MEMBER)).hasSize(1);
        assertThat(bucket.setClockAhead(Duration.ofDays(1)).allows(CI, GET, "shop/metadata/a/b.json"))
                .isTrue();
        assertThat(bucket.setClockAhead(Duration.ofDays(3)).allows(CI, GET, "shop/metadata/a/b.json"))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"2999-03-01, 2999-03-01T00:00:00Z", "2999-03-01T12:00:00+02:00, 2999-03-01T10:00:00Z"})
    void readsDatesAndTimes(String expires, String timestamp) {
        admin.set("expires", expires);
        grant("read");

        assertThat(bucket.policy().toString()).contains("request.time < timestamp('" + timestamp + "')");
    }

    @Test
    void leavesOtherBindingsAsTheyAre() {
        JsonNode before = bucket.setBindings(FOREIGN).policy().get("bindings");

        grant("read");
        assertThat(bucket.policy().get("bindings")).hasSize(3).containsAll(before);

        revoke();
        assertThat(bucket.policy().get("bindings")).isEqualTo(before);
        assertThat(admin.log().text()).contains("Still granted: " + MEMBER, ".log");
    }

    @Test
    void revokesByBranchAndAccess() {
        grant("read");
        grant("write", "pr/7");
        grant("write", "production");
        admin.set("app", "shop-admin");
        grant("write");

        admin.set("app").set("branch", "pr").set("access");
        revoke();
        assertThat(bucket.allows(CI, CREATE, "shop/metadata/pr/7/a.json")).isFalse();
        assertThat(bucket.allows(CI, CREATE, "shop/metadata/production/a.json")).isTrue();

        admin.set("branch").set("access", "write");
        revoke();
        assertThat(bucket.allows(CI, CREATE, "shop/metadata/production/a.json")).isFalse();
        assertThat(bucket.allows(CI, GET, "shop/metadata/production/a.json")).isTrue();
        assertThat(bucket.allows(CI, CREATE, "shop-admin/metadata/main/a.json")).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "user:ann@example.com:objectViewer | user:ann@example.com | roles/storage.objectViewer",
                "group:dev@example.com:objectCreator,roles/storage.objectViewer | group:dev@example.com | roles/storage.objectCreator roles/storage.objectViewer",
                "domain:example.com:projects/p/roles/cache.reader | domain:example.com | projects/p/roles/cache.reader",
                "user:a@example.com:admin, serviceaccount:b@example.com:objectUser,legacyBucketReader | serviceAccount:b@example.com | roles/storage.objectUser roles/storage.legacyBucketReader",
                "user:a@example.com:admin,allUsers:objectViewer | allUsers | roles/storage.objectViewer",
                "allAuthenticatedUsers:objectViewer | allAuthenticatedUsers | roles/storage.objectViewer",
                "principal://iam.googleapis.com/p/subject/repo:a/b:pull_request:objectViewer | principal://iam.googleapis.com/p/subject/repo:a/b:pull_request | roles/storage.objectViewer"
            })
    void takesBindingsAsGsutilWritesThemOnAPolicyWithConditions(String bindings, String member, String roles) {
        JsonNode before = bucket.uniformAccess().setBindings(FOREIGN).policy().get("bindings");
        admin.set("bindings", bindings.split(",")).set("allowPublic", "true");

        grant();
        assertThat(rolesOf(member)).containsExactly(roles.split(" "));

        revoke();
        assertThat(bucket.policy().get("bindings")).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {MEMBER, MEMBER + ":", "serviceAccount:CI@acme.iam.gserviceaccount.com"})
    void aMemberAloneLosesAllRoles(String binding) {
        grant("write");
        admin.set("members").set("access").set("bindings", MEMBER + ":admin");
        grant();

        admin.set("bindings", binding, "projectOwner:fake-project");
        revoke();

        assertThat(bucket.policy().findValues("members")).hasToString("[[\"user:admin@example.com\"]]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "members | | members is not set",
                "members | ci@acme.iam.gserviceaccount.com | Write serviceAccount:ci@",
                "members | user:nobody | is not a member",
                "members | allUsers | set allowPublic",
                "members | projectViewer:acme | convenience group",
                "bindings | projectEditor:acme:objectViewer | convenience group",
                "bindings | allUsers:objectViewer | Set allowPublic",
                "bindings | user:ann@example.com | has no role",
                "bindings | user:ann@example.com:a/b | has no valid role",
                "bindings | user:ann@example.com:objectReader | Check that each member and role exists",
                "access | | access is not set",
                "access | admin | read, write",
                "expires | soon | is not a time",
                "expires | 2027-02-30 | is not a time",
                "branch | pr/* | wildcards",
                "bucketUrl | ./folder | Only a bucket has an IAM policy",
                "bucketUrl | gs://gone | does not exist"
            })
    void badInputChangesNothing(String parameter, String value, String message) {
        JsonNode before = bucket.uniformAccess().policy();
        admin.set("members", MEMBER).set("access", "read").set(parameter, value);

        assertThatThrownBy(this::grant).isInstanceOf(CacheException.class).hasMessageContaining(message);
        assertThat(bucket.policy()).isEqualTo(before);
    }

    @Test
    void aNarrowerGrantShowsTheWiderOneThatStays() {
        grant("write");
        grant("write", "pr");

        assertThat(admin.log().text().lines().filter(line -> line.contains("Also granted")))
                .singleElement()
                .asString()
                .contains("shop/metadata/')");
    }

    @Test
    void bindingsAreNotNarrowedByAccess() {
        admin.set("bindings", MEMBER).set("access", "write");

        assertThatThrownBy(this::revoke).hasMessageContaining("access applies to members");
    }
}
