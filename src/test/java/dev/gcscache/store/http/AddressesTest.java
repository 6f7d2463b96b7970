package dev.gcscache.store.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.client.http.GenericUrl;
import dev.gcscache.fake.FakeGcs;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressesTest {
    @TempDir
    private Path temp;

    private int status(List<HttpProxy> settings, InetSocketAddress... addresses) throws IOException {
        Proxies proxies = new Proxies(settings, new Workspace(temp).build().environment());
        try (Connections connections =
                new Connections(proxies, Duration.ofSeconds(30), (host, port) -> List.of(addresses))) {
            return new Transport(connections)
                    .createRequestFactory()
                    .buildGetRequest(new GenericUrl("http://storage.invalid/storage/v1/b/team"))
                    .execute()
                    .getStatusCode();
        }
    }

    @Test
    void everyAddressOfAHostOrItsProxyIsTried() throws IOException {
        try (FakeGcs server = FakeGcs.start();
                Socket deaf = new Socket()) {
            server.createBucket("team");
            deaf.bind(new InetSocketAddress("127.0.0.1", 0));
            InetSocketAddress dead = new InetSocketAddress("127.0.0.1", deaf.getLocalPort());
            InetSocketAddress live = new InetSocketAddress("127.0.0.1", server.port());
            List<HttpProxy> proxy = List.of(new HttpProxy("http", "proxy.invalid", 3128, null, null, null));

            assertThat(status(List.of(), dead, dead, live)).isEqualTo(200);
            assertThat(status(proxy, dead, live)).isEqualTo(200);
            assertThatThrownBy(() -> status(proxy, dead, dead))
                    .hasMessageContaining("the proxy proxy.invalid:3128 from settings.xml cannot be reached");
        }
    }

    @Test
    void anAddressThatHasFailedComesLast() throws IOException {
        InetSocketAddress first = new InetSocketAddress("127.0.0.1", 1);
        InetSocketAddress second = new InetSocketAddress("127.0.0.1", 2);
        Addresses addresses = new Addresses((host, port) -> List.of(first, second));

        addresses.failed(first);

        assertThat(addresses.of("storage.invalid", 443)).containsExactly(second, first);
    }

    @ParameterizedTest
    @CsvSource({
        "169.254.169.254, true",
        "Metadata.Google.Internal., true",
        "[fd00:ec2::254], true",
        "169.254.example.com, false"
    })
    void metadataServersAreKnownByTheirSpelling(String host, boolean known) {
        assertThat(Urls.isMetadataServer(URI.create("http://" + host))).isEqualTo(known);
    }
}
