package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.http.GenericUrl;
import com.google.api.client.http.HttpRequest;
import com.google.api.client.http.HttpResponse;
import dev.gcscache.machine.Environment;
import dev.gcscache.store.StoreException;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.Transport;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/**
 * The service account of a machine on Google Cloud, the last of the Application Default Credentials. Google's own
 * look-up keeps its answer, and the transport that it was given, for the life of the JVM.
 */
final class MetadataServer {
    private static final String ACCOUNT = "/computeMetadata/v1/instance/service-accounts/default/";
    private static final String SOURCE = "the machine's metadata server";

    /** For the connection alone. A server that has accepted it gets as long to reply as any other. */
    private static final int PROBE_MILLIS = 500;

    private static final int PROBES = 3;

    /** The server of a new Kubernetes pod takes some seconds to start. */
    private static final int PROBES_AT_GOOGLE = 12;

    private MetadataServer() {}

    static Optional<Identity> identity(Environment environment, Connections connections) {
        return identity(environment, connections, Path.of("/sys/class/dmi/id/product_name"));
    }

    static Optional<Identity> identity(Environment environment, Connections connections, Path productName) {
        if (Boolean.parseBoolean(environment.get("NO_GCE_CHECK"))) {
            return Optional.empty();
        }
        String base = "http://" + Objects.toString(environment.get("GCE_METADATA_HOST"), "metadata.google.internal")
                + ACCOUNT;
        Transport transport = new Transport(connections);
        boolean atGoogle = isGoogles(productName);
        int silences = 0;
        for (int probe = 0; probe < (atGoogle ? PROBES_AT_GOOGLE : PROBES); probe++) {
            try {
                String email = get(transport, base + "email", PROBE_MILLIS)
                        .parseAsString()
                        .strip();
                return Optional.of(
                        new Identity(email, SOURCE, transport, () -> token(get(transport, base + "token", 0))));
            } catch (IOException e) {
                CancelledException.check();
                int status = transport.last().status();
                if (e instanceof SocketTimeoutException && ++silences == (atGoogle ? 2 : 1)) {
                    return Optional.of(Identity.anonymous(SOURCE + " did not reply within stallTimeout"));
                } else if (e instanceof UnknownHostException || (status > 0 && !StoreException.isTransient(status))) {
                    break;
                } else if (atGoogle) {
                    CancelledException.sleep(Duration.ofMillis(PROBE_MILLIS));
                }
            }
        }
        return Optional.empty();
    }

    private static boolean isGoogles(Path productName) {
        try {
            return Files.readString(productName).startsWith("Google");
        } catch (IOException unknown) {
            return false;
        }
    }

    private static HttpResponse get(Transport transport, String url, int timeoutMillis) throws IOException {
        HttpRequest request = transport.createRequestFactory().buildGetRequest(new GenericUrl(url));
        request.getHeaders().set("Metadata-Flavor", "Google");
        HttpResponse response = request.setConnectTimeout(timeoutMillis)
                .setLoggingEnabled(false)
                .execute();
        if (!"Google".equals(response.getHeaders().getFirstHeaderStringValue("Metadata-Flavor"))) {
            response.disconnect();
            throw new IOException("the reply is not from a metadata server");
        }
        return response;
    }

    private static Identity.Token token(HttpResponse reply) throws IOException {
        JsonNode json = GcsClient.json(reply);
        Instant expiry = Instant.now().plusSeconds(json.path("expires_in").asLong());
        return new Identity.Token(json.path("access_token").asText(), expiry);
    }
}
