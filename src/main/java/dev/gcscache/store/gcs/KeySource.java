package dev.gcscache.store.gcs;

import com.google.api.client.http.GenericUrl;
import com.google.api.client.http.HttpResponse;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.NetworkFailures;
import dev.gcscache.store.http.Transport;
import dev.gcscache.store.http.Urls;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;

/** A key that the user has named. It is read only when a request needs it. */
@FunctionalInterface
public interface KeySource {

    JsonKey load(Connections connections, Retrier retrier);

    static KeySource file(Path file, String namedBy) {
        return (connections, retrier) -> JsonKey.read(file, namedBy);
    }

    static KeySource text(String text, String source) {
        return (connections, retrier) -> JsonKey.parse(text, source);
    }

    static KeySource url(String value) {
        URI url = Urls.parse(value);
        if (url == null) {
            throw new ConfigException(
                    "keyConfigUrl is not a valid https URL. Give the key's https address, or use keyConfigFile.");
        } else if (!Urls.isConfidential(url)) {
            throw new ConfigException("keyConfigUrl would fetch the key over plain http. Use https.");
        }
        return (connections, retrier) -> retrier.call(() -> fetch(url, connections));
    }

    private static JsonKey fetch(URI url, Connections connections) {
        // The path of such a link is often the secret, so only the host is ever shown.
        String source = "keyConfigUrl (" + url.getHost() + ")";
        Transport transport = new Transport(connections, hop -> {
            URI next = Urls.parse(hop);
            if (next == null || !(Urls.isHttps(next) || (Urls.isLoopback(next) && Urls.isLoopback(url)))) {
                throw new ConfigException(source + " redirects to plain http. Give the key's final https address.");
            }
            if (url.getUserInfo() == null || !next.getHost().equals(url.getHost()) || next.getPort() != url.getPort()) {
                return Map.of();
            }
            return Map.of("Authorization", Urls.basicAuthorization(url.getUserInfo()));
        });
        try {
            // Verbatim, because re-encoding would break a signed URL.
            HttpResponse response = transport
                    .createRequestFactory()
                    .buildGetRequest(new GenericUrl(url.toString(), true))
                    .setUseRawRedirectUrls(true)
                    .setLoggingEnabled(false)
                    .setThrowExceptionOnExecuteError(false)
                    .execute();
            try (InputStream in = response.getContent()) {
                int status = response.getStatusCode();
                String failure = "Cannot fetch the key from " + source + ": the server answered " + status + ".";
                if (StoreException.isTransient(status)) {
                    throw new StoreException(StoreException.passing(status), failure);
                } else if (status != 200) {
                    throw new ConfigException(failure + " Check the address, and that it has not expired.");
                }
                return JsonKey.read(in, source);
            }
        } catch (IOException e) {
            throw NetworkFailures.of("fetch the key from " + source, e);
        } catch (IllegalArgumentException e) {
            // The library's own words quote the address.
            throw new ConfigException(source
                    + " is, or redirects to, an address that cannot be used. Give the key's final https address.");
        }
    }
}
