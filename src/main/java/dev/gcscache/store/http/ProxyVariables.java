package dev.gcscache.store.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.machine.Environment;
import dev.gcscache.text.ConfigException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The proxy that {@code https_proxy} or {@code http_proxy} names, unless {@code no_proxy} exempts the host. */
record ProxyVariables(Environment environment) {
    /** Wider than {@link URI}: people do not encode a password, and a container's name may hold an underscore. */
    private static final Pattern ADDRESS =
            Pattern.compile("(?:(?<scheme>[a-zA-Z][a-zA-Z0-9]*)://)?(?:(?<user>[^:]*)(?::(?<password>.*))?@)?"
                    + "(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?/?");

    /** A value is judged only when a request would go to it. */
    @Nullable
    HttpProxy choose(URI target) {
        String variable = spelled(target.getScheme().toLowerCase(Locale.ROOT) + "_proxy");
        String value = environment.get(variable);
        if (value == null
                || Urls.isLoopback(target)
                || NoProxy.covers(Objects.toString(environment.get(spelled("no_proxy")), ""), target)) {
            return null;
        }
        return parse(variable, value);
    }

    /** Lower case wins, as in curl and gsutil. */
    private String spelled(String name) {
        return environment.get(name) != null ? name : name.toUpperCase(Locale.ROOT);
    }

    private static HttpProxy parse(String variable, String value) {
        Matcher address = ADDRESS.matcher(value);
        if (!address.matches()) {
            throw refuse(variable, "is not a proxy's address");
        } else if (address.group("scheme") != null && !address.group("scheme").equalsIgnoreCase("http")) {
            throw refuse(
                    variable, "names a proxy that does not speak plain HTTP, the only kind that the plugin can use");
        }
        int port = Integer.parseInt(Objects.toString(address.group("port"), "80"));
        if (port < 1 || port > 65_535) {
            throw refuse(variable, "has a port outside 1 to 65535");
        }
        return new HttpProxy(
                "http",
                address.group("host"),
                port,
                decode(address.group("user")),
                decode(address.group("password")),
                null,
                variable);
    }

    /** A plus sign is itself, and so is a percent sign that starts no escape. */
    private static @Nullable String decode(@Nullable String text) {
        return text == null
                ? null
                : URLDecoder.decode(
                        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    /** Without the value: in one that cannot be read, any part may be the password. */
    private static ConfigException refuse(String variable, String problem) {
        return new ConfigException(
                variable + " " + problem
                        + ". Write it like http://proxy.example.com:3128, with user:password@ before the host if needed, or list the hosts that need no proxy in NO_PROXY.");
    }
}
