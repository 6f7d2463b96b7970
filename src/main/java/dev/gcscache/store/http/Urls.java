package dev.gcscache.store.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Which addresses may see a secret. */
public final class Urls {
    private Urls() {}

    /** An absolute http or https URL with a host, or null. */
    public static @Nullable URI parse(String text) {
        try {
            URI uri = new URI(text);
            return uri.getHost() != null && (isHttps(uri) || "http".equalsIgnoreCase(uri.getScheme())) ? uri : null;
        } catch (URISyntaxException e) {
            return null;
        }
    }

    public static boolean isHttps(URI uri) {
        return "https".equalsIgnoreCase(uri.getScheme());
    }

    /** Judges by the spelling alone: what a name resolves to can change between the check and the request. */
    public static boolean isLoopback(URI uri) {
        return isLoopback(String.valueOf(uri.getHost()));
    }

    static boolean isLoopback(String host) {
        return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[(0{0,4}:){2,7}0{0,3}1]");
    }

    /** Google's, or that of another cloud from which a federated key takes its token. */
    static boolean isMetadataServer(URI uri) {
        return String.valueOf(uri.getHost())
                .matches("(?i)169\\.254(\\.\\d{1,3}){2}|metadata\\.google\\.internal\\.?|\\[fd00:ec2::254]");
    }

    /** The header's value for {@code user:password}. */
    public static String basicAuthorization(String userInfo) {
        return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
    }

    public static boolean isConfidential(URI uri) {
        return isHttps(uri) || isLoopback(uri);
    }
}
