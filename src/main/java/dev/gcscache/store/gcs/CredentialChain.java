package dev.gcscache.store.gcs;

import dev.gcscache.machine.Environment;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.Urls;
import dev.gcscache.text.ConfigException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The places where credentials may be, in their order.
 *
 * @param own from the goal's own parameters
 * @param fromAuth from {@code auth} earlier in this build
 */
public record CredentialChain(
        @Nullable KeySource own, @Nullable KeySource fromAuth, Environment environment, Path home, Identities known) {
    private static final String TOKEN = "GOOGLE_OAUTH_ACCESS_TOKEN";
    private static final String KEY_FILE = "GOOGLE_APPLICATION_CREDENTIALS";

    /** The identity with which to call this endpoint. */
    public Identity find(URI endpoint, Connections connections, Retrier retrier) {
        if (!Urls.isConfidential(endpoint)) {
            return Identity.anonymous("credentials are not sent over plain http to " + endpoint.getHost());
        }
        return findSet(connections, retrier)
                .or(() -> Urls.isHttps(endpoint) ? findDefault(connections) : Optional.empty())
                .orElseGet(() -> Identity.anonymous("no credentials were found"));
    }

    private Optional<Identity> findSet(Connections connections, Retrier retrier) {
        KeySource named = own != null ? own : fromAuth;
        String token = environment.get(TOKEN);
        Path keyFile = keyFileVariable();
        if (named != null) {
            return Optional.of(known.of(named.load(connections, retrier), connections));
        } else if (token != null) {
            if (!token.matches("[!-~]+")) {
                throw new ConfigException(
                        TOKEN + " has spaces or line breaks in it. Set it to the access token alone.");
            }
            return Optional.of(Identity.ofToken(token, TOKEN));
        } else if (keyFile != null) {
            return Optional.of(known.of(JsonKey.read(keyFile, KEY_FILE), connections));
        } else if (environment.get(KEY_FILE) != null) {
            throw new ConfigException(
                    KEY_FILE + " holds a key instead of its path. Save the key to a file, and name that.");
        }
        return new SavedKey(home).load().map(key -> known.of(key, connections));
    }

    /** The file that {@code GOOGLE_APPLICATION_CREDENTIALS} names, if it names one. */
    public @Nullable Path keyFileVariable() {
        String value = environment.get(KEY_FILE);
        return value == null || JsonKey.isKeyText(value)
                ? null
                : LocalPaths.resolve(KEY_FILE, value, Path.of("").toAbsolutePath(), environment.userHome());
    }

    private Optional<Identity> findDefault(Connections connections) {
        Path file = gcloudFolder().resolve("application_default_credentials.json");
        if (Files.isRegularFile(file)) {
            return Optional.of(known.of(JsonKey.read(file, "Application Default Credentials"), connections));
        }
        return known.ofMachine(environment, connections);
    }

    private Path gcloudFolder() {
        String configured = environment.get("CLOUDSDK_CONFIG");
        String appData = environment.get("APPDATA");
        if (configured != null) {
            return LocalPaths.of(configured);
        }
        return environment.isWindows() && appData != null
                ? Path.of(appData, "gcloud")
                : environment.userHome().resolve(".config").resolve("gcloud");
    }
}
