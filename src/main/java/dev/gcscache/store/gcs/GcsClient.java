package dev.gcscache.store.gcs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.api.client.http.ByteArrayContent;
import com.google.api.client.http.GenericUrl;
import com.google.api.client.http.HttpRequest;
import com.google.api.client.http.HttpResponse;
import com.google.api.client.http.HttpResponseException;
import com.google.api.client.json.gson.GsonFactory;
import com.google.api.services.storage.Storage;
import com.google.api.services.storage.StorageRequest;
import com.google.api.services.storage.model.Policy;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.store.Location;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.NetworkFailures;
import dev.gcscache.store.http.Transport;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One bucket through google-cloud-storage's request layer. The layer above it is of no use here: it retries and
 * resumes by itself, takes a missing bucket for a missing object, and publishes half an upload when its source fails.
 */
public final class GcsClient {
    private final Location.Bucket location;
    private final GcsSettings settings;
    private final Storage api;
    private final Supplier<Identity> identity;

    /** Takes a while, for the classes that it loads. The identity is not asked for before the first request. */
    public GcsClient(
            Location.Bucket location, GcsSettings settings, Connections connections, Supplier<Identity> identity) {
        this.location = location;
        this.settings = settings;
        this.identity = identity;
        Transport transport = new Transport(connections, url -> {
            String token = isAtEndpoint(url) ? identity.get().token() : null;
            return token == null ? Map.of() : Map.of("Authorization", "Bearer " + token);
        });
        this.api = new Storage.Builder(transport, GsonFactory.getDefaultInstance(), null)
                .setRootUrl(settings.endpoint() + "/")
                .setGoogleClientRequestInitializer(request -> request.setDisableGZipContent(true)
                        .set("prettyPrint", false)
                        .set("userProject", settings.userProject()))
                .setApplicationName("gcs-cache-maven-plugin")
                .build();
    }

    private boolean isAtEndpoint(String url) {
        return Stream.of(settings.endpoint() + "/", settings.iamEndpoint() + "/")
                .anyMatch(root -> url.regionMatches(true, 0, root, 0, root.length()));
    }

    HttpResponse postToIam(String method, ObjectNode body) throws IOException {
        HttpRequest request = api.getRequestFactory()
                .buildPostRequest(
                        new GenericUrl(settings.iamEndpoint() + "/v1/" + method),
                        new ByteArrayContent("application/json", Json.line(body)));
        request.getHeaders().set("x-goog-user-project", settings.userProject());
        return request.setLoggingEnabled(false).execute();
    }

    /** Untyped, because Google's model refuses a whole reply for one field that it cannot read. */
    static ObjectNode json(HttpResponse response) throws IOException {
        try (InputStream in = response.getContent()) {
            return Json.parseLarge(in.readAllBytes());
        } catch (Json.MalformedException e) {
            throw new IOException("the reply is not Cloud Storage's", e);
        }
    }

    static ObjectNode json(StorageRequest<?> request) throws IOException {
        return json(request.executeUnparsed());
    }

    /** Sends a request whose reply has nothing of use. */
    static boolean done(StorageRequest<?> request) throws IOException {
        request.execute();
        return true;
    }

    Policy toModel(ObjectNode policy) throws IOException {
        return api.getJsonFactory().fromString(new String(Json.line(policy), UTF_8), Policy.class);
    }

    Storage api() {
        return api;
    }

    GcsSettings settings() {
        return settings;
    }

    Location.Bucket location() {
        return location;
    }

    <T> T call(Operation operation, IoSupplier<T> call) {
        return call(operation, call, refusal -> null);
    }

    /** Sends a request once, and again only with a new token. {@code expected} may turn an error reply into a result. */
    <T> T call(Operation operation, IoSupplier<T> call, Function<Refusal, @Nullable T> expected) {
        Identity caller = identity.get();
        for (boolean renewed = false; ; renewed = true) {
            String token = caller.token();
            try {
                return call.get();
            } catch (HttpResponseException e) {
                Refusal refusal = Refusal.of(e);
                T result = expected.apply(refusal);
                if (result != null) {
                    return result;
                } else if (refusal.status() != 401 || renewed || !caller.discard(token)) {
                    throw refusal.explain(operation, location.bucket(), caller);
                }
            } catch (IOException e) {
                throw NetworkFailures.of(operation.action(), e);
            } catch (IllegalArgumentException e) {
                // Google's JSON parser wraps both a broken connection and a reply that is not the API's in this.
                throw NetworkFailures.of(operation.action(), new IOException("the reply is not Cloud Storage's", e));
            }
        }
    }
}
