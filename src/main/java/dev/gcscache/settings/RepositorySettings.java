package dev.gcscache.settings;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.Selection;
import dev.gcscache.repository.RepositoryRequest;
import dev.gcscache.session.Build;
import dev.gcscache.text.ConfigException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the settings of the repository cache. */
public final class RepositorySettings {
    public static final String DEFAULT_NAME = "maven-repository";

    private static final String OWN = "repository.";

    /** The settings that only the repository cache has. */
    public static final List<String> NAMES = Stream.of(
                    "skip", "readOnly", "cacheName", "includes", "excludes", "expireAfter")
            .map(OWN::concat)
            .toList();

    private RepositorySettings() {}

    /** Empty, with a line in the log, where the cache is not to be used. */
    public static Optional<RepositoryRequest> read(Map<String, String> properties, Build build) {
        ExtensionSettings settings = ExtensionSettings.of(properties, OWN, NAMES, build);
        Options options = settings.options();
        String name = Names.checked(
                OWN + "cacheName", Objects.requireNonNullElse(options.text(OWN + "cacheName"), DEFAULT_NAME));
        if (settings.isOn("skip", OWN + "skip")) {
            build.reporter().info(name + ": not used, because skip is set.");
            return Optional.empty();
        }
        settings.checkSpelling();
        if (options.text("bucketUrl") == null) {
            // The cache of goals needs no bucket, so the extension has a use without one.
            if (options.orFrom(build.environment(), List.of(GoalSettings.SWITCH))
                            .text(GoalSettings.SWITCH)
                    == null) {
                build.reporter()
                        .info(
                                name
                                        + ": not used, because bucketUrl is not set. Put -Dgcs-cache.bucketUrl=gs://... in .mvn/maven.config, or set GCS_CACHE_BUCKET_URL.");
            }
            return Optional.empty();
        } else if (options.text("app") == null && build.artifactId() == null) {
            build.reporter().info(name + ": not used, because there is no pom to name the app. Set gcs-cache.app.");
            return Optional.empty();
        }
        if (settings.warnsOfUndefined(name + ": not used")) {
            return Optional.empty();
        } else if (build.offline() && requireNonNull(options.text("bucketUrl")).startsWith("gs://")) {
            build.reporter().info(name + ": not used, because Maven is offline.");
            return Optional.empty();
        }
        String app = Names.app(options, build);
        return Optional.of(new RepositoryRequest(
                StoreSettings.read(options, build).withOptional(!options.flag("failOnError", false)),
                Names.branchesWithDefault(options, build).stream()
                        .map(branch -> new Coordinates(app, branch, name))
                        .toList(),
                Selection.of(List.of(), options.list(OWN + "excludes")),
                includes(options),
                options.duration(OWN + "expireAfter").orElse(Duration.ofDays(14)),
                settings.writing(),
                options.flag("failOnError", false)));
    }

    private static Selection includes(Options options) {
        List<String> patterns = options.list(OWN + "includes");
        Selection selection = Selection.including(OWN + "includes", patterns);
        for (String pattern : patterns) {
            if (pattern.matches("(\\./)*\\.[^/].*")) {
                throw ConfigException.invalid(
                        OWN + "includes",
                        pattern,
                        "lies in a hidden folder, which the repository cache never holds. Cache it with the goal cached-fs.");
            }
        }
        return selection;
    }
}
