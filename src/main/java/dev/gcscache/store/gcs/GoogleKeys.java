package dev.gcscache.store.gcs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.auth.http.HttpTransportFactory;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.ExternalAccountAuthorizedUserCredentials;
import com.google.auth.oauth2.ExternalAccountCredentials;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.auth.oauth2.ImpersonatedCredentials;
import com.google.auth.oauth2.ServiceAccountCredentials;
import com.google.auth.oauth2.UserCredentials;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.store.http.Transport;
import dev.gcscache.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;

/** Hands a key to Google's auth library, which signs and exchanges it. */
final class GoogleKeys {
    private static final String SCOPE = "https://www.googleapis.com/auth/cloud-platform";

    private GoogleKeys() {}

    static IoSupplier<Identity.Token> tokens(JsonKey key, Transport transport) {
        GoogleCredentials credentials =
                credentials(key, () -> transport).createScoped(SCOPE).createWithCustomRetryStrategy(false);
        return () -> {
            AccessToken token = credentials.refreshAccessToken();
            return new Identity.Token(
                    token.getTokenValue(),
                    token.getExpirationTime() == null
                            ? Instant.MAX
                            : token.getExpirationTime().toInstant());
        };
    }

    private static GoogleCredentials credentials(JsonKey key, HttpTransportFactory transport) {
        InputStream json = new ByteArrayInputStream(key.json().getBytes(UTF_8));
        try {
            return switch (key.type()) {
                case "service_account" -> ServiceAccountCredentials.fromStream(json, transport);
                case "authorized_user" -> UserCredentials.fromStream(json, transport);
                case "external_account" -> ExternalAccountCredentials.fromStream(json, transport);
                case "external_account_authorized_user" ->
                    ExternalAccountAuthorizedUserCredentials.fromStream(json, transport);
                default -> ImpersonatedCredentials.fromStream(json, transport);
            };
        } catch (IOException | RuntimeException e) {
            // The library's own words may quote the key.
            String part = hasUnreadablePrivateKey(key) ? "its private key" : "one of its fields";
            throw JsonKey.unusable(key.source(), "is damaged: " + part + " cannot be read." + JsonKey.REMEDY);
        }
    }

    private static boolean hasUnreadablePrivateKey(JsonKey key) {
        try {
            for (String pem : Json.parse(key.json()).findValuesAsText("private_key")) {
                ServiceAccountCredentials.newBuilder().setPrivateKeyString(pem);
            }
            return false;
        } catch (IOException | Json.MalformedException | IllegalArgumentException e) {
            return true;
        }
    }
}
