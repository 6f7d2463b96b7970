package dev.gcscache.store.gcs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.store.http.Urls;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A credentials file of a known type, as clean JSON.
 *
 * @param identity whose key it is, as far as the file says
 * @param source where it came from, in the user's terms
 */
public record JsonKey(String json, String type, String identity, String source) {
    private static final int MAX_BYTES = 1 << 20;

    /** CI systems often keep a key in this form. */
    private static final Pattern BASE64_JSON = Pattern.compile("(?:eyJ|eyA|ewo|ew0K)[A-Za-z0-9+/=\\s]{100,}");

    static final String REMEDY = " Use the JSON file that Google Cloud issued, unchanged.";
    private static final List<String> TEXTS = List.of(
            "project_id",
            "quota_project_id",
            "universe_domain",
            "client_id",
            "client_email",
            "client_secret",
            "private_key",
            "private_key_id",
            "refresh_token",
            "audience",
            "subject_token_type");
    private static final Map<String, List<String>> REQUIRED = Map.of(
            "service_account", List.of("client_id", "client_email", "private_key", "private_key_id"),
            "authorized_user", List.of("client_id", "client_secret", "refresh_token"),
            "external_account", List.of("audience", "subject_token_type", "token_url", "credential_source"),
            "external_account_authorized_user", List.of("token_url", "refresh_token"),
            "impersonated_service_account", List.of("service_account_impersonation_url", "source_credentials"));

    public static JsonKey parse(String text, String source) {
        try {
            ObjectNode json = Json.parse(withoutBase64(text));
            dropNulls(json);
            check(json, source);
            return new JsonKey(
                    new String(Json.pretty(json), UTF_8), json.path("type").asText(), identity(json), source);
        } catch (Json.MalformedException e) {
            throw unusable(source, e.problem() + "." + REMEDY);
        }
    }

    /** Tools that write a key from a template leave nulls, which Google's library does not take for absent fields. */
    private static void dropNulls(JsonNode json) {
        if (json instanceof ObjectNode object) {
            object.properties().removeIf(field -> field.getValue().isNull());
        }
        json.forEach(JsonKey::dropNulls);
    }

    private static String withoutBase64(String text) {
        try {
            return BASE64_JSON.matcher(text).matches()
                    ? Text.decode(Base64.getMimeDecoder().decode(text))
                    : text;
        } catch (IllegalArgumentException cutShort) {
            return text;
        }
    }

    /** Reads the file that a parameter or a variable names. */
    public static JsonKey read(Path file, String namedBy) {
        String source = namedBy + " (" + file + ")";
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, source);
        } catch (IOException e) {
            throw new ConfigException(
                    "Cannot read the key from " + namedBy + ": " + CacheException.reason(e)
                            + ". Give the path of a JSON key file.",
                    e);
        }
    }

    static JsonKey read(InputStream in, String source) throws IOException {
        return parse(Text.decode(in.readNBytes(MAX_BYTES)), source);
    }

    static ConfigException unusable(String source, String problem) {
        return new ConfigException("The key from " + source + " " + problem);
    }

    /** Whether a value that should be a path is a key itself, and so must not be shown. */
    public static boolean isKeyText(String value) {
        return (value.contains("{") && value.contains("\""))
                || value.contains("PRIVATE KEY")
                || value.length() > 1000
                || BASE64_JSON.matcher(value).matches();
    }

    private static void check(JsonNode json, String source) {
        List<String> required = REQUIRED.get(json.path("type").asText());
        if (required == null) {
            throw unusable(
                    source,
                    "has no known \"type\". Use a service-account, user," + " workload-identity or impersonated key.");
        }
        for (String field : required) {
            if (!json.hasNonNull(field)) {
                throw unusable(source, "lacks \"" + field + "\"." + REMEDY);
            }
        }
        for (String field : TEXTS) {
            if (json.has(field) && !json.path(field).isTextual()) {
                throw unusable(source, "has a \"" + field + "\" that is not a string." + REMEDY);
            }
        }
        for (String field : List.of("token_uri", "token_url", "service_account_impersonation_url")) {
            URI url = Urls.parse(json.path(field).asText());
            if (json.hasNonNull(field) && (url == null || !Urls.isConfidential(url))) {
                throw unusable(source, "has a \"" + field + "\" that is neither https nor loopback." + REMEDY);
            }
        }
        if (json.path("credential_source").has("certificate")) {
            throw unusable(
                    source,
                    "signs in with a client certificate, which the plugin cannot send. Set GOOGLE_OAUTH_ACCESS_TOKEN instead.");
        } else if (json.at("/source_credentials/type")
                .asText()
                .matches("external_account.*|impersonated_service_account")) {
            throw unusable(
                    source,
                    "impersonates from a source that Google's library does not take."
                            + " Use an external_account key with a service_account_impersonation_url.");
        } else if (json.has("source_credentials")) {
            check(json.path("source_credentials"), source);
        }
    }

    private static String identity(JsonNode json) {
        Matcher impersonated = Pattern.compile(".*/([^/]+):generateAccessToken")
                .matcher(json.path("service_account_impersonation_url").asText());
        if (impersonated.matches()) {
            return impersonated.group(1).replace("%40", "@");
        }
        for (String field : List.of("client_email", "account")) {
            if (!json.path(field).asText().isEmpty()) {
                return json.path(field).asText();
            }
        }
        return json.has("audience") ? "a federated identity" : "a user account";
    }

    @Override
    public String toString() {
        return identity + " from " + source;
    }
}
