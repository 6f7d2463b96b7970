package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.GoogleTools;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyGoalsTest extends AccessFixture {
    private static final String ANN = "user:ann@example.com";

    private Path file;

    @BeforeEach
    void fetchThePolicy() {
        grant("write", "it's");
        file = admin.set("policyFile", "policy.json").path("policy.json");
        admin.goals().getPolicy();
    }

    private String edited(String member) throws IOException {
        return Files.readString(file).replace("projectOwner:fake-project", member);
    }

    private void set() {
        admin.goals().setPolicy();
    }

    @Test
    void printsWhatItWouldWrite() throws IOException {
        admin.set("policyFile").goals().getPolicy();

        assertThat(admin.log().text()).contains(Files.readString(file).strip()).contains(MEMBER, "\"etag\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void setsAFileAsAnEditorSavedIt(String encoding) throws IOException {
        Files.writeString(file, "\uFEFF" + edited(ANN).replace("\n", "\r\n"), Charset.forName(encoding));

        set();

        assertThat(admin.log().text())
                .containsSubsequence("- projectOwner:", "+ " + ANN)
                .doesNotContain(MEMBER);
        assertThat(rolesOf(ANN)).containsExactly("roles/storage.legacyBucketOwner");
        assertThat(bucket.allows(CI, CREATE, "shop/metadata/it's/a.json")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStaleFileFailsUnlessTheEtagIsOverriddenOrWaived(boolean waive) throws IOException {
        Files.writeString(file, edited(ANN));
        grant("read");

        assertThatThrownBy(this::set).hasMessageContainingAll("has changed", "set etag to none");
        assertThat(rolesOf(ANN)).isEmpty();

        admin.set("etag", waive ? "none" : bucket.policy().get("etag").asText());
        set();
        assertThat(rolesOf(ANN)).hasSize(1);
        assertThat(rolesOf(MEMBER)).containsExactly("roles/storage.objectUser");
    }

    @Test
    void aFileInALegacyCodePageIsNotGuessedAt() throws IOException {
        Files.writeString(file, Files.readString(file).replace("it's", "café"), StandardCharsets.ISO_8859_1);

        assertThatThrownBy(this::set).hasMessageContaining("neither UTF-8 nor UTF-16");
    }

    @Test
    void aLostReplyIsNoStaleEtag() throws IOException {
        Files.writeString(file, edited(ANN));
        store.server().faults().once(AccessFixture::isPolicyWrite, Fault.lostReply());

        set();

        assertThat(admin.log().text()).contains("+ " + ANN);
    }

    @Test
    void aNewPublicMemberNeedsConsent() throws IOException {
        Files.writeString(file, edited("allUsers"));
        assertThatThrownBy(this::set).hasMessageContaining("allowPublic");

        admin.set("allowPublic", "true");
        set();
        assertThat(rolesOf("allUsers")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{",
                "{\"type\": \"service_account\"}",
                "{\"bindings\": {}}",
                "{\"bindings\": [{\"role\": \"r\"}]}",
                "{\"etag\": \"CAE=\", \"binding\": []}",
                "{\"bindings\": [{\"role\": \"r\", \"members\": [7]}]}",
                "{\"bindings\": [{\"role\": \"r\", \"members\": [], \"condition\": \"true\"}]}",
                "{\"bindings\": [{\"role\": \"r\", \"members\": [], \"conditions\": {}}]}"
            })
    void aFileThatIsNoPolicyChangesNothing(String text) throws IOException {
        JsonNode before = bucket.policy();
        Files.writeString(file, text);
        admin.set("etag", "none");

        assertThatThrownBy(this::set)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("policyFile", "iam-get");
        assertThat(bucket.policy()).isEqualTo(before);
    }

    @Test
    void exchangesFilesWithGsutil() throws Exception {
        Assumptions.assumeTrue(GoogleTools.installed("gsutil"), "gsutil is not installed");
        // gsutil runs without credentials, so this bucket is open to anyone.
        bucket = store.server()
                .createBucket("open")
                .uniformAccess()
                .setBindings(bucket.policy().get("bindings").toString());
        admin.set("bucketUrl", bucket.url()).goals().getPolicy();
        GoogleTools tools = new GoogleTools(store.server(), temp.resolve("tools"));
        assertThat(tools.gsutil("iam", "get", bucket.url()).output()).isEqualTo(Files.readString(file));

        Files.writeString(file, edited(ANN));
        assertThat(tools.gsutil("iam", "set", file.toString(), bucket.url()).exitCode())
                .isZero();
        assertThat(rolesOf(ANN)).hasSize(1);

        Files.writeString(
                file, tools.gsutil("iam", "get", bucket.url()).output().replace("ann@", "bob@"));
        set();
        assertThat(rolesOf("user:bob@example.com")).hasSize(1);
        assertThat(rolesOf(MEMBER)).hasSize(1);
    }
}
