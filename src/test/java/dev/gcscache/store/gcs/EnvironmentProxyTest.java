package dev.gcscache.store.gcs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.LoopbackProxy;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only the proxy knows where the endpoint's host is. */
class EnvironmentProxyTest extends SignInFixture {
    private LoopbackProxy proxy;

    @BeforeEach
    void startProxy(@TempDir Path temp) throws IOException {
        proxy = new LoopbackProxy("ann", SECRET + "@", Set.of(gcs.port(), gcs.tlsPort()));
        work = new Workspace(temp)
                .on(gcs, "team")
                .set("endpoint", "https://storage.invalid:" + gcs.tlsPort())
                .set("failOnError", "true")
                .set("directories", "out")
                .write("out/file", "content");
    }

    @AfterEach
    void stopProxy() throws IOException {
        proxy.close();
    }

    private String address(String password) {
        return "http://ann:" + password + "@127.0.0.1:" + proxy.port();
    }

    @ParameterizedTest
    @ValueSource(strings = {"HTTPS_PROXY", "https_proxy"})
    void theBucketIsReachedThroughItAndTheMetadataServerIsNot(String variable) {
        accounts.enableMetadataServer(ROBOT);
        work.variable(variable, address(SECRET + "%40"))
                .variable("http_proxy", address(SECRET + "%40"))
                .variable("GCE_METADATA_HOST", "127.0.0.1:" + gcs.port())
                .variable("NO_GCE_CHECK", "false")
                .store();

        assertThat(caller()).isEqualTo(ROBOT);
        assertThat(proxy.carried()).containsOnly("CONNECT storage.invalid:" + gcs.tlsPort() + " HTTP/1.1");
    }

    @Test
    void aRefusalNamesTheVariable() {
        work.variable("https_proxy", address(SECRET));

        assertFails(work::load).hasMessageContainingAll("answered 407", "its password in https_proxy");
    }

    @ParameterizedTest
    @CsvSource({
        "socks5://ann:s3cr3t@127.0.0.1:1080, does not speak plain HTTP",
        "https://ann:s3cr3t@127.0.0.1, does not speak plain HTTP",
        "http://ann:s3cr3t, is not a proxy's address",
        "http://ann:s3cr3t@, is not a proxy's address",
        "http://ann:s3cr3t@127.0.0.1:99999, has a port outside"
    })
    void aBadValueIsRefusedWithoutBeingShownWhereItWouldBeUsed(String value, String problem) {
        work.variable("HTTPS_PROXY", value).variable("GOOGLE_OAUTH_ACCESS_TOKEN", accounts.token(ANN));

        assertFails(work::load)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("HTTPS_PROXY", problem, "Write it like");
        work.set("endpoint", gcs.tlsEndpoint());
        assertThat(caller()).isEqualTo(ANN);
    }
}
