package dev.gcscache.store.http;

import dev.gcscache.text.Text;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A proxy that speaks plain HTTP.
 *
 * @param nonProxyHosts patterns with {@code *}, separated by {@code |} or commas
 * @param source where it was set, in the user's terms
 */
public record HttpProxy(
        String protocol,
        String host,
        int port,
        @Nullable String username,
        @Nullable String password,
        @Nullable String nonProxyHosts,
        String source) {

    /** One from settings.xml. */
    public HttpProxy(
            String protocol,
            String host,
            int port,
            @Nullable String username,
            @Nullable String password,
            @Nullable String nonProxyHosts) {
        this(protocol, host, port, username, password, nonProxyHosts, "settings.xml");
    }

    boolean bypasses(String target) {
        for (String pattern : Text.split(Objects.toString(nonProxyHosts, "").replace(',', '|'), '|')) {
            if (target.matches("(?i)" + Pattern.quote(pattern.strip()).replace("*", "\\E.*\\Q"))) {
                return true;
            }
        }
        return false;
    }

    @Nullable
    String authorization() {
        return username == null ? null : Urls.basicAuthorization(username + ":" + Objects.toString(password, ""));
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
