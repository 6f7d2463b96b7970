package dev.gcscache.store.gcs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.Accounts;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.settings.StoreSettings;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.Proxies;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialChainTest extends SignInFixture {
    private static final List<String> ORDER = List.of("own", "auth", "token", "variable", "saved", "gcloud", "machine");

    private void offer(String source) throws IOException {
        String email = source + "@example.com";
        String key = accounts.userKey(email);
        switch (source) {
            case "own" -> work.set("keyConfigFile", keyFile("own.json", key));
            case "auth", "saved" -> {
                work.inOneBuild().set("keyConfigFile", keyFile(source + ".json", key));
                auth(source.equals("saved"));
                work.set("keyConfigFile");
                if (source.equals("saved")) {
                    work.inOneBuild();
                }
            }
            case "token" -> work.variable("GOOGLE_OAUTH_ACCESS_TOKEN", accounts.token(email) + "\n");
            case "variable" -> work.variable("GOOGLE_APPLICATION_CREDENTIALS", keyFile("variable.json", key));
            case "gcloud" -> keyFile("../user/.config/gcloud/application_default_credentials.json", key);
            default -> {
                accounts.enableMetadataServer(email);
                work.variable("NO_GCE_CHECK", "false");
            }
        }
    }

    @Test
    void eachSourceOutranksAllLaterOnes() throws IOException {
        work.set("endpoint", gcs.tlsEndpoint());
        for (int i = ORDER.size() - 1; i >= 0; i--) {
            offer(ORDER.get(i));

            assertThat(caller()).isEqualTo(ORDER.get(i) + "@example.com");
        }
    }

    @Test
    void cloudsdkConfigMovesTheDefaultKey() throws IOException {
        offer("gcloud");
        keyFile("sdk/application_default_credentials.json", accounts.userKey(ANN));
        work.set("endpoint", gcs.tlsEndpoint())
                .variable("CLOUDSDK_CONFIG", work.path("sdk").toString());

        assertThat(caller()).isEqualTo(ANN);
    }

    @Test
    void aPlainHttpEndpointLooksUpNoDefaultCredentials() throws IOException {
        offer("gcloud");
        offer("machine");
        bucket.publicRead();

        assertThat(caller()).isEqualTo(Accounts.ANONYMOUS);
        assertThat(gcs.requests()).extracting(RequestRecord::kind).doesNotContain(Kind.METADATA_SERVER, Kind.TOKEN);
    }

    @Test
    void credentialsDoNotGoOverPlainHttpBeyondLoopback() throws IOException {
        offer("token");
        offer("own");
        Build build = work.build();
        StoreConfig config = StoreSettings.read(work.options(), build);

        Identity identity = Session.run(
                config,
                build,
                "sign in",
                session -> config.credentials(build)
                        .find(
                                URI.create("http://emulator.invalid"),
                                session.bucket().connections(),
                                session.bucket().retrier()));

        assertThat(identity.token()).isNull();
        assertThat(identity.source()).isEqualTo("credentials are not sent over plain http to emulator.invalid");
        assertThat(gcs.requests()).isEmpty();
    }

    @Test
    void noGceCheckLeavesTheMetadataServerAlone() {
        accounts.enableMetadataServer(ROBOT);
        bucket.publicRead();
        work.set("endpoint", gcs.tlsEndpoint());

        assertThat(caller()).isEqualTo(Accounts.ANONYMOUS);
        assertThat(gcs.requests(Kind.METADATA_SERVER)).isEmpty();
    }

    @Test
    void aMachineWithoutAnAccountIsAnonymousAfterOneQuestion() {
        bucket.publicRead();
        work.set("endpoint", gcs.tlsEndpoint()).variable("NO_GCE_CHECK", "false");

        assertThat(caller()).isEqualTo(Accounts.ANONYMOUS);
        assertThat(gcs.requests(Kind.METADATA_SERVER))
                .extracting(RequestRecord::status)
                .containsOnlyOnce(404);
    }

    @Test
    void aPublicBucketIsReadAnonymouslyAndAWriteSaysHowToSignIn() {
        work.variable("GOOGLE_OAUTH_ACCESS_TOKEN", accounts.token(ANN)).store();
        bucket.publicRead();
        work.variable("GOOGLE_OAUTH_ACCESS_TOKEN", " ");

        assertThat(work.load().hit()).isTrue();
        assertFails(work.set("cacheName", "other")::store)
                .hasMessageContainingAll("no credentials were found", "mvn gcs-cache:auth");
    }

    @ParameterizedTest
    @CsvSource({
        "GOOGLE_OAUTH_ACCESS_TOKEN, Bearer s3cr3t, has spaces",
        "GOOGLE_APPLICATION_CREDENTIALS, '{\"refresh_token\": \"s3cr3t\"}', instead of its path",
        "GOOGLE_APPLICATION_CREDENTIALS, no-such-key.json, no such file"
    })
    void aBadVariableFailsInsteadOfFallingThrough(String name, String value, String problem) throws IOException {
        offer("saved");
        work.variable(name, value).set("failOnError", "false");

        assertFails(work::load).isInstanceOf(ConfigException.class).hasMessageContainingAll(name, problem);
    }

    @Test
    void aTokenThatEndsMidwayIsRenewed() throws IOException {
        offer("own");
        AtomicBoolean expired = new AtomicBoolean();
        gcs.faults().intercept(request -> {
            if (request.kind() == Kind.UPLOAD && !expired.getAndSet(true)) {
                accounts.expireTokens();
            }
        });

        work.store();

        assertThat(bucket.has("shop/metadata/main/deps.json")).isTrue();
        assertThat(gcs.requests(Kind.TOKEN)).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"Google Compute Engine, true", "Standard PC, false"})
    void aMachineOfGooglesWaitsForItsMetadataServer(String product, boolean signedIn) throws IOException {
        accounts.enableMetadataServer(ROBOT);
        gcs.faults().times(4, request -> request.path().endsWith("/email"), Fault.reset());
        work.variable("NO_GCE_CHECK", "false").write("product_name", product);

        try (Connections connections =
                new Connections(new Proxies(List.of(), work.build().environment()), Duration.ofSeconds(30))) {
            assertThat(MetadataServer.identity(work.build().environment(), connections, work.path("product_name"))
                            .map(Identity::token)
                            .isPresent())
                    .isEqualTo(signedIn);
        }
    }

    @Test
    void aMetadataServerThatHasAcceptedTheConnectionGetsTimeToReply() throws IOException {
        offer("machine");
        gcs.faults().always(request -> request.path().endsWith("/email"), Fault.delay(Duration.ofMillis(1200)));
        work.set("endpoint", gcs.tlsEndpoint());

        assertThat(caller()).isEqualTo("machine@example.com");
        assertThat(gcs.requests())
                .filteredOn(request -> request.path().endsWith("/email"))
                .hasSize(1);
    }

    @Test
    void aMetadataServerThatNeverRepliesIsNamed() throws IOException {
        offer("machine");
        gcs.faults().always(request -> request.kind() == Kind.METADATA_SERVER, Fault.stallBeforeReply());
        work.set("endpoint", gcs.tlsEndpoint()).set("stallTimeout", "1s").set("maxAttempts", "5");

        assertFails(work::load).hasMessageContaining("metadata server did not reply within stallTimeout");
    }
}
