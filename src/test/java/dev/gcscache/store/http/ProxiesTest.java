package dev.gcscache.store.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
    private static final URI STORAGE = URI.create("https://storage.invalid");

    private Workspace work;

    @BeforeEach
    void start(@TempDir Path temp) throws IOException {
        work = new Workspace(temp);
    }

    private HttpProxy choose(List<HttpProxy> settings, URI target) {
        return new Proxies(settings, work.build().environment()).choose(target);
    }

    @ParameterizedTest
    @CsvSource({
        "https, proxy.invalid, , https://storage.invalid, true",
        "http, proxy.invalid, , https://storage.invalid, true",
        "https, proxy.invalid, , http://storage.invalid, false",
        "http, proxy.invalid, 'other|*.INVALID', https://storage.invalid, false",
        "http, proxy.invalid, 'other, storage.*', https://storage.invalid, false",
        "http, proxy.invalid, storage, https://storage.invalid, true",
        "http, proxy.invalid, , http://127.0.0.1:4443, false",
        "http, proxy.invalid, , http://localhost:4443, false",
        "http, proxy.invalid, , https://[::1]:4443, false",
        "http, localhost, , http://127.0.0.1:4443, true"
    })
    void choosesBySchemeAndHostAndKeepsLoopbackOnTheMachine(
            String protocol, String host, String nonProxyHosts, URI target, boolean used) {
        HttpProxy proxy = new HttpProxy(protocol, host, 3128, null, null, nonProxyHosts);

        assertThat(choose(List.of(proxy), target)).isEqualTo(used ? proxy : null);
    }

    @Test
    void aProxyThatLeavesAHostOutPassesItToTheNext() {
        HttpProxy first = new HttpProxy("https", "first.invalid", 3128, null, null, "storage.*");
        HttpProxy second = new HttpProxy("https", "second.invalid", 3128, null, null, null);

        assertThat(choose(List.of(first, second), URI.create("https://storage.invalid")))
                .isEqualTo(second);
    }

    @Test
    void settingsOutrankTheEnvironmentAlsoForTheHostsThatTheyLeaveOut() {
        HttpProxy proxy = new HttpProxy("http", "settings.invalid", 3128, null, null, "direct.invalid");
        work.variable("HTTPS_PROXY", "not even an address");

        assertThat(choose(List.of(proxy), STORAGE)).isEqualTo(proxy);
        assertThat(choose(List.of(proxy), URI.create("https://direct.invalid"))).isNull();
    }

    @Test
    void eachSchemeHasItsVariableAndLowerCaseWins() {
        work.variable("HTTP_PROXY", "plain:1");
        assertThat(choose(List.of(), URI.create("http://storage.invalid"))).hasToString("plain:1");
        assertThat(choose(List.of(), STORAGE)).isNull();

        work.variable("HTTPS_PROXY", "upper:2").variable("https_proxy", " ");
        assertThat(choose(List.of(), STORAGE)).hasToString("upper:2");
        work.variable("https_proxy", "lower:3").variable("NO_PROXY", "*").variable("no_proxy", "other");
        assertThat(choose(List.of(), STORAGE)).hasToString("lower:3");
    }

    @ParameterizedTest
    @CsvSource({
        "http://proxy.invalid:3128/, proxy.invalid:3128, , ",
        "HTTP://my_proxy, my_proxy:80, , ",
        "'[fd00::1]:8080', '[fd00::1]:8080', , ",
        "http://ann@proxy:1, proxy:1, ann, ",
        "http://corp%5Cann:p%40s+s@proxy:1, proxy:1, corp\\ann, p@s+s",
        "ann@corp:p@s:/#100%@proxy:1, proxy:1, ann@corp, p@s:/#100%"
    })
    void readsAnAddressAsPeopleWriteIt(String value, String address, String user, String password) {
        work.variable("HTTPS_PROXY", value);

        assertThat(choose(List.of(), STORAGE))
                .hasToString(address)
                .extracting(HttpProxy::username, HttpProxy::password)
                .containsExactly(user, password);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *                        | https://storage.invalid       | true
            a, STORAGE.invalid       | https://storage.invalid       | true
            a invalid                | https://storage.invalid.      | true
            .storage.invalid         | https://storage.invalid       | true
            *.invalid                | https://a.storage.invalid     | true
            rage.invalid,storage,,.  | https://storage.invalid       | false
            storage.invalid:443      | https://storage.invalid       | true
            storage.invalid:80       | https://storage.invalid       | false
            192.0.2.7                | https://192.0.2.7:4443        | true
            192.0.2.0/29             | https://192.0.2.7             | true
            192.0.2.0/29,2.8,::/0    | https://192.0.2.8             | false
            192.0.2.8/99,a:b:c,999.0.2.8 | https://192.0.2.8         | false
            2001:db8::/32            | https://[2001:db8::7]         | true
            [2001:db8:0::7]:443      | https://[2001:db8::7]         | true
            other                    | https://localhost:4443        | true
            other                    | https://127.0.0.1:4443        | true
            """)
    void noProxyAndLoopbackGoDirectly(String list, URI target, boolean direct) {
        work.variable("HTTPS_PROXY", "localhost:3128").variable("NO_PROXY", list);

        assertThat(choose(List.of(), target) == null).isEqualTo(direct);
    }
}
