package dev.gcscache.settings;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.Environment;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.session.Build;
import dev.gcscache.session.OwnKey;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.Location;
import dev.gcscache.store.RetryPolicy;
import dev.gcscache.store.gcs.GcsSettings;
import dev.gcscache.store.gcs.JsonKey;
import dev.gcscache.store.gcs.KeySource;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the parameters that every goal has. */
public final class StoreSettings {
    private StoreSettings() {}

    public static StoreConfig read(Options options, Build build) {
        Environment environment = build.environment();
        String homeText = options.text("home");
        Path home = homeText == null ? environment.cacheFolder().resolve("gcs-cache") : build.path("home", homeText);
        String url = options.text("bucketUrl");
        return new StoreConfig(
                url == null
                        ? new Location.Folder(home.resolve("store"))
                        : Location.parse(url, build.baseDir(), environment.userHome()),
                url == null,
                home,
                GcsSettings.parse(
                        options.text("endpoint"),
                        options.text("userProject"),
                        options.text("predefinedAcl"),
                        environment),
                key(options, build),
                new RetryPolicy(
                        options.number("maxAttempts", 1, 1000, 6),
                        options.duration("retryDelay").orElse(Duration.ofSeconds(1)),
                        options.duration("maxRetryDelay").orElse(Duration.ofSeconds(32))),
                positive(options, "stallTimeout", Duration.ofSeconds(30)),
                positive(options, "timeout", Duration.ofMinutes(30)),
                Parallelism.of(options.number("threads", 1, 1024, Parallelism.defaultThreads())),
                false);
    }

    private static Duration positive(Options options, String name, Duration fallback) {
        Duration time = options.duration(name).orElse(fallback);
        if (time.isZero()) {
            throw ConfigException.invalid(
                    name, String.valueOf(options.text(name)), "leaves no time. Write it like 30s or 10m.");
        }
        return time;
    }

    private static @Nullable OwnKey key(Options options, Build build) {
        List<String> given = Stream.of("keyConfigFile", "keyConfigUrl", "serverId")
                .filter(name -> options.text(name) != null)
                .toList();
        if (given.isEmpty()) {
            return null;
        } else if (given.size() > 1) {
            throw new ConfigException(String.join(" and ", given) + " each name a key. Keep one of them.");
        }
        String parameter = given.get(0);
        String value = requireNonNull(options.text(parameter));
        if (parameter.equals("serverId")) {
            return ofServer(value, build);
        } else if (parameter.equals("keyConfigUrl")) {
            return new OwnKey(KeySource.url(value), null);
        } else if (JsonKey.isKeyText(value)) {
            throw new ConfigException(
                    "keyConfigFile holds a key instead of its path. Save the key to a file and name that, or use serverId.");
        } else if (value.contains("://")) {
            throw new ConfigException("keyConfigFile holds a URL. Give a path, or set keyConfigUrl instead.");
        }
        Path file = build.path(parameter, value);
        return new OwnKey(KeySource.file(file, parameter), file);
    }

    private static OwnKey ofServer(String id, Build build) {
        String source = "the server " + Text.quote(id) + " in settings.xml";
        String secret = build.servers().apply(id);
        if (JsonKey.isKeyText(secret)) {
            return new OwnKey(KeySource.text(secret, source), null);
        } else if (secret.contains("://")) {
            return new OwnKey(KeySource.url(secret), null);
        }
        // The value may be a password that was put in the wrong server, so no message shows it unless it is a file.
        Path file = secret.chars().anyMatch(Character::isISOControl) ? null : build.path("serverId's key", secret);
        if (file == null || !Files.exists(file)) {
            return new OwnKey(
                    (connections, retrier) -> {
                        throw new ConfigException(
                                "serverId names " + source
                                        + ", which holds neither a JSON key nor the path of an existing file. Put one of them in its <password>.");
                    },
                    null);
        }
        return new OwnKey(KeySource.file(file, source), file);
    }
}
