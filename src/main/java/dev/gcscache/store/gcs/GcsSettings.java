package dev.gcscache.store.gcs;

import dev.gcscache.machine.Environment;
import dev.gcscache.store.http.Urls;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Cloud Storage.
 *
 * @param endpoint without a path or a trailing slash
 * @param predefinedAcl in the API's spelling
 */
public record GcsSettings(
        URI endpoint,
        @Nullable String userProject,
        @Nullable String predefinedAcl) {
    private static final String GOOGLE = "https://storage.googleapis.com";
    private static final String EMULATOR = "STORAGE_EMULATOR_HOST";
    private static final List<String> ACLS = List.of(
            "authenticatedRead",
            "bucketOwnerFullControl",
            "bucketOwnerRead",
            "private",
            "projectPrivate",
            "publicRead");

    public static GcsSettings parse(
            @Nullable String endpoint,
            @Nullable String userProject,
            @Nullable String predefinedAcl,
            Environment environment) {
        String emulator = environment.get(EMULATOR);
        URI uri;
        if (endpoint == null && emulator != null) {
            uri = endpoint(EMULATOR, emulator.contains("://") ? emulator : "http://" + emulator);
        } else {
            uri = endpoint("endpoint", Objects.requireNonNullElse(endpoint, GOOGLE));
        }
        return new GcsSettings(uri, userProject, predefinedAcl == null ? null : acl(predefinedAcl));
    }

    /** Another endpoint than Google's stands in for the IAM API too, so that no token goes where the user did not send it. */
    URI iamEndpoint() {
        return endpoint.toString().equals(GOOGLE) ? URI.create("https://iam.googleapis.com") : endpoint;
    }

    private static URI endpoint(String parameter, String value) {
        URI uri = Urls.parse(value.replaceFirst("(/storage/v1)?/*$", ""));
        if (uri == null || uri.getRawQuery() != null || uri.getRawUserInfo() != null || uri.getRawFragment() != null) {
            throw ConfigException.invalid(
                    parameter,
                    Text.withoutUrlSecrets(value),
                    "is not a server's address. Write it like " + GOOGLE + " or http://localhost:4443.");
        }
        return URI.create(uri.getScheme().toLowerCase(Locale.ROOT) + "://" + uri.getRawAuthority() + uri.getRawPath());
    }

    private static String acl(String value) {
        return ACLS.stream()
                .filter(acl -> acl.equalsIgnoreCase(value.replace("-", "")))
                .findFirst()
                .orElseThrow(() -> ConfigException.invalid(
                        "predefinedAcl",
                        value,
                        "is not a canned ACL for objects. Use one of: " + String.join(", ", ACLS) + "."));
    }
}
