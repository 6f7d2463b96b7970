package dev.gcscache.store.gcs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest extends SignInFixture {
    private String keyOfType(String type) {
        return switch (type) {
            case "service account" -> accounts.serviceAccountKey(ROBOT);
            case "user" -> accounts.userKey(ROBOT);
            case "workload identity" -> accounts.workloadIdentityKey(ROBOT, work.path("jwt"));
            case "impersonated by a user" -> accounts.impersonatedKey(ANN, ROBOT);
            default -> accounts.impersonatedKey("ci@fake-project.iam.gserviceaccount.com", ROBOT);
        };
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "service account",
                "user",
                "workload identity",
                "impersonated by a user",
                "impersonated by a service account"
            })
    void everyTypeSignsInUntilItIsRevoked(String type) throws IOException {
        work.set("keyConfigFile", keyFile("key.json", keyOfType(type)));
        assertThat(caller()).isEqualTo(ROBOT);

        accounts.revoke(ROBOT);
        gcs.clearRequests();

        assertFails(work::load)
                .hasMessageContainingAll("Cannot sign in", "keyConfigFile", "the login was refused", "use a new key");
        assertThat(gcs.requests()).extracting(RequestRecord::kind).containsOnly(RequestRecord.Kind.TOKEN);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16LE, false", "UTF-16BE, true"})
    void readsAKeyAsWindowsToolsSaveIt(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "") + accounts.serviceAccountKey(ROBOT).replace("\n", "\r\n") + "\r\n";
        Files.writeString(work.path("key.json"), text, Charset.forName(charset));
        work.set("keyConfigFile", "key.json");

        assertThat(caller()).isEqualTo(ROBOT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                         | is empty
            s3cr3t                                                     | is not valid JSON (line 1
            {"private_key": "s3cr3t                                    | is not valid JSON (line 1
            ["s3cr3t"]                                                 | is not a JSON object
            {"type": "s3cr3t"}                                         | has no known "type"
            {"type": "authorized_user", "client_secret": "s3cr3t"}     | lacks "client_id"
            {"type": "external_account_authorized_user", "refresh_token": "s3cr3t", "token_url": "http://a.invalid"} | neither https nor loopback
            {"type": "service_account", "client_id": "1", "client_email": "a@b", "private_key_id": "1", "private_key": "s3cr3t"} | is damaged
            """)
    void aMalformedKeyFailsWhateverFailOnErrorSays(String key, String problem) throws IOException {
        work.set("keyConfigFile", keyFile("key.json", key)).set("failOnError", "false");

        assertFails(work::load).isInstanceOf(ConfigException.class).hasMessageContainingAll("keyConfigFile", problem);
        assertThat(gcs.requests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            keyConfigFile | missing.json                       | no such file
            keyConfigFile | ../user/.m2                        | Give the path of a JSON key file
            keyConfigFile | {"private_key": "s3cr3t"}          | instead of its path
            keyConfigFile | https://keys.invalid/s3cr3t        | set keyConfigUrl instead
            keyConfigUrl  | http://keys.invalid/s3cr3t         | over plain http
            keyConfigUrl  | http://127.0.0.1.invalid/s3cr3t    | over plain http
            keyConfigUrl  | gs://keys/s3cr3t                   | not a valid https URL
            keyConfigUrl  | https://keys.invalid/a s3cr3t      | not a valid https URL
            """)
    void aMisplacedValueIsNamedAndNotShown(String parameter, String value, String problem) {
        work.set(parameter, value).set("failOnError", "false");

        assertFails(work::load).isInstanceOf(ConfigException.class).hasMessageContainingAll(parameter, problem);
        assertThat(gcs.requests()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"refresh_token\":\"%s\"}",
                "{\n  \"refresh_token\": \"%s\"\n}",
                "{\r\n  \"refresh_token\": \"%s\"}"
            })
    void aKeyInBase64IsNotShownAsAMissingPath(String form) {
        String encoded = Base64.getEncoder()
                .encodeToString(form.formatted(SECRET.repeat(12)).getBytes(UTF_8));
        work.set("keyConfigFile", encoded);

        assertFails(work::load).hasMessageContaining("instead of its path").hasMessageNotContaining(encoded);
    }

    @Test
    void twoKeysAreOneTooMany() {
        work.set("keyConfigFile", "key.json").set("serverId", "gcs");

        assertFails(work::load).hasMessage("keyConfigFile and serverId each name a key. Keep one of them.");
    }

    @Test
    void aServerHoldsTheKeysTextOrPath() throws IOException {
        work.set("serverId", "gcs").server("gcs", accounts.serviceAccountKey(ROBOT));
        assertThat(caller()).isEqualTo(ROBOT);

        work.server("gcs", keyFile("key.json", accounts.userKey(ANN)));
        assertThat(caller()).isEqualTo(ANN);

        work.server("gcs", SECRET);
        assertFails(work::load)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("serverId", "'gcs'", "<password>");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void fetchesAKeyFromHttpsOrLoopback(boolean https) {
        gcs.createBucket("keys").put(SECRET, accounts.serviceAccountKey(ROBOT).getBytes(UTF_8));
        work.inOneBuild().set("keyConfigUrl", keyUrl(https ? gcs.tlsEndpoint() : gcs.endpoint()));
        gcs.faults().nth(1, Fault.status(503));

        auth(false);
        work.set("keyConfigUrl");

        assertThat(caller()).isEqualTo(ROBOT);
    }

    @Test
    void aKeyUrlThatIsGoneNamesOnlyItsHost() {
        work.set("keyConfigUrl", keyUrl(gcs.endpoint()));

        assertFails(work::load)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("keyConfigUrl (127.0.0.1)", "404");
    }

    @Test
    void aKeyUrlThatKeepsBreakingNamesOnlyItsHost() {
        work.set("keyConfigUrl", keyUrl(gcs.endpoint()));
        gcs.faults().always(request -> true, Fault.reset());

        assertFails(work::load).hasMessageContainingAll("keyConfigUrl (127.0.0.1)", "2 attempts");
    }

    @ParameterizedTest
    @CsvSource({
        "http://keys.invalid/s3cr3t, redirects to plain http",
        "/s3cr3t, the server answered 302",
        "'gs://keys/s3cr3t', redirects to",
        "'http://[s3cr3t', redirects to"
    })
    void aBadRedirectIsRefusedAndNotShown(String location, String problem) throws IOException {
        var server = com.sun.net.httpserver.HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Location", location);
            exchange.sendResponseHeaders(302, -1);
            exchange.close();
        });
        server.start();
        try {
            work.set("keyConfigUrl", "http://127.0.0.1:" + server.getAddress().getPort() + "/key");

            assertFails(work::load)
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContainingAll("keyConfigUrl", problem);
            assertThat(gcs.requests()).isEmpty();
        } finally {
            server.stop(0);
        }
    }

    private static String keyUrl(String endpoint) {
        return endpoint + "/storage/v1/b/keys/o/" + SECRET + "?alt=media&signature=" + SECRET;
    }

    @Test
    void aServerMayHoldTheKeyInBase64() {
        work.set("serverId", "gcs")
                .server(
                        "gcs",
                        Base64.getMimeEncoder()
                                .encodeToString(
                                        accounts.serviceAccountKey(ROBOT).getBytes(UTF_8)));

        assertThat(caller()).isEqualTo(ROBOT);
    }

    @Test
    void keysThatCannotWorkAreRefusedByName() throws IOException {
        String federated = accounts.workloadIdentityKey(ROBOT, work.path("token"));
        work.set("keyConfigFile", keyFile("key.json", federated.replace("\"file\"", "\"certificate\"")));
        assertFails(work::load).hasMessageContaining("client certificate");

        keyFile("key.json", accounts.impersonatedKey(ANN, ROBOT).replace("authorized_user", "external_account"));
        assertFails(work::load).hasMessageContaining("service_account_impersonation_url");
    }

    @ParameterizedTest
    @ValueSource(strings = {"service account", "user", "workload identity", "impersonated by a service account"})
    void aNullFieldCountsAsAbsent(String type) throws Exception {
        ObjectNode key = Json.parse(keyOfType(type));
        key.findParents("type")
                .forEach(part -> ((ObjectNode) part)
                        .putNull("project_id")
                        .putNull("quota_project_id")
                        .putNull("universe_domain"));
        if (key.get("source_credentials") instanceof ObjectNode source) {
            source.putNull("project_id");
        }
        work.set("keyConfigFile", keyFile("key.json", key.toString()));

        assertThat(caller()).isEqualTo(ROBOT);
    }

    @Test
    void onlyAnUnreadablePrivateKeyIsBlamed() throws Exception {
        ObjectNode key = Json.parse(accounts.serviceAccountKey(ROBOT));
        work.set(
                "keyConfigFile",
                keyFile("key.json", key.deepCopy().put("project_id", 7).toString()));
        assertFails(work::load).hasMessageContaining("\"project_id\" that is not a string");

        keyFile("key.json", key.deepCopy().put("private_key", SECRET).toString());
        assertFails(work::load).hasMessageContaining("its private key cannot be read");
    }
}
