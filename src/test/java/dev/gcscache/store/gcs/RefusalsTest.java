package dev.gcscache.store.gcs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.fake.RequestRecord.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest extends SignInFixture {
    @BeforeEach
    void signIn() throws IOException {
        work.set("keyConfigFile", keyFile("key.json", accounts.userKey(ANN)));
    }

    @ParameterizedTest
    @CsvSource({
        "no bucket, 'the bucket gone does not exist. Correct bucketUrl'",
        "anonymous, mvn gcs-cache:auth",
        "revoked key, the login was refused",
        "expired token, GOOGLE_OAUTH_ACCESS_TOKEN was refused",
        "requester pays, Set userProject",
        "wrong path, Check endpoint and bucketUrl",
        "another kind of server, Check endpoint and bucketUrl"
    })
    void troubleNeverPassesForAnOrdinaryMiss(String trouble, String explanation) {
        switch (trouble) {
            case "no bucket" -> work.on(gcs, "gone");
            case "anonymous" -> work.set("keyConfigFile");
            case "revoked key" -> accounts.revoke(ANN);
            case "expired token" -> work.set("keyConfigFile").variable("GOOGLE_OAUTH_ACCESS_TOKEN", SECRET);
            case "wrong path" -> work.set("endpoint", gcs.endpoint() + "/elsewhere");
            case "requester pays" -> bucket.requesterPays();
            default ->
                gcs.faults().always(request -> request.bucket().equals("team"), Fault.status(404, "", "Unknown page"));
        }

        assertThat(work.set("failOnError").load().hit()).isFalse();
        assertThat(work.log().warnings()).singleElement().asString().contains(explanation);
        assertFails(work::exists).hasMessageContaining(explanation);
        assertFails(work.set("failOnError", "true")::load).hasMessageContaining(explanation);
    }

    /** With access by prefix, the service gives the same answer for an entry that does not exist. */
    @Test
    void aForbiddenReadIsAMissThatNamesThePermission() {
        bucket.deny(ANN, "storage.objects.get");

        assertThat(work.load().hit()).isFalse();
        assertThat(work.log().warnings()).singleElement().asString().contains(ANN, "lacks storage.objects.get");
        assertFails(work::exists).hasMessageContaining("lacks storage.objects.get");
    }

    @Test
    void storingInAMissingBucketFails() {
        assertFails(work.on(gcs, "gone")::store).hasMessageContaining("the bucket gone does not exist");
    }

    @Test
    void anOrdinaryMissIsNoWarning() {
        assertThat(work.load().hit()).isFalse();
        assertThat(work.log().warnings()).isEmpty();
    }

    @Test
    void userProjectGoesWithEveryRequestToTheBucket() {
        bucket.requesterPays();
        work.set("userProject", "billing").store();

        assertThat(work.load().hit()).isTrue();
        assertThat(gcs.requests())
                .filteredOn(request -> request.bucket().equals("team"))
                .extracting(request -> request.query().get("userProject"))
                .containsOnly("billing");
    }

    @Test
    void aBrokenUploadDoesNotShowItsSession() throws IOException {
        byte[] noise = new byte[600_000];
        new Random(1).nextBytes(noise);
        Files.write(work.path("out/noise"), noise);
        gcs.faults().always(RequestRecord::carriesContent, Fault.status(503));

        assertFails(work::store).hasMessageContaining("503");
        assertThat(gcs.requests()).anyMatch(request -> request.query().containsKey("upload_id"));
    }

    @ParameterizedTest
    @CsvSource({
        "412, conditionNotMet, Request violates constraint 'constraints/x', its organization forbids",
        "403, forbidden, Provided scope(s) are not authorized, cloud-platform scope"
    })
    void aLastingRefusalIsNotTakenForARace(int status, String reason, String text, String remedy) {
        gcs.faults().always(request -> request.kind() == Kind.UPLOAD, Fault.status(status, reason, text));

        assertFails(work::store).hasMessageContaining(remedy);
        assertThat(gcs.requests(Kind.UPLOAD)).hasSize(1);
    }

    @Test
    void aFederatedIdentityNeedsUniformAccess() {
        work.set("keyConfigFile").variable("GOOGLE_OAUTH_ACCESS_TOKEN", accounts.token("principal://pool/subject/ci"));

        assertFails(work::load).hasMessageContaining("a federated identity needs a bucket with uniform");
    }

    @Test
    void aPublicAclNeedsABucketThatAllowsIt() {
        bucket.settings("{\"iamConfiguration\": {\"publicAccessPrevention\": \"enforced\"}}");

        assertFails(work.set("predefinedAcl", "public-read")::store).hasMessageContaining("public access prevention");
    }
}
