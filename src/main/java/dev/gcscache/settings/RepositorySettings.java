package dev.gcscache.settings;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.Selection;
import dev.gcscache.repository.RepositoryRequest;
import dev.gcscache.session.Branches;
import dev.gcscache.session.Build;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Suggestions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the settings of the repository cache, which come as plain properties and variables. */
public final class RepositorySettings {
    public static final String DEFAULT_NAME = "maven-repository";

    private static final String OWN = "repository.";

    /** The settings that only the repository cache has. */
    public static final List<String> NAMES = Stream.of(
                    "skip", "readOnly", "cacheName", "includes", "excludes", "expireAfter")
            .map(OWN::concat)
            .toList();

    static final List<String> SHARED = List.of(
            "bucketUrl",
            "home",
            "skip",
            "readOnly",
            "failOnError",
            "keyConfigFile",
            "keyConfigUrl",
            "serverId",
            "endpoint",
            "userProject",
            "predefinedAcl",
            "maxAttempts",
            "retryDelay",
            "maxRetryDelay",
            "stallTimeout",
            "timeout",
            "threads",
            "app",
            "branch",
            "detectBranch",
            "fallbackBranches");

    private RepositorySettings() {}

    /** Empty, with a line in the log, where the cache is not to be used. */
    public static Optional<RepositoryRequest> read(Map<String, String> properties, Build build) {
        Options options = Options.of(properties)
                .orFrom(
                        build.environment(),
                        Stream.concat(SHARED.stream(), NAMES.stream()).toList());
        String name = Names.checked(
                OWN + "cacheName", Objects.requireNonNullElse(options.text(OWN + "cacheName"), DEFAULT_NAME));
        if (options.areResolved(List.of("skip", OWN + "skip"))
                && (options.flag("skip", false) || options.flag(OWN + "skip", false))) {
            build.reporter().info(name + ": not used, because skip is set.");
            return Optional.empty();
        }
        properties.keySet().forEach(property -> checkSpelling(property, OWN, NAMES));
        if (options.text("bucketUrl") == null) {
            String line = name
                    + ": not used, because bucketUrl is not set. Put -Dgcs-cache.bucketUrl=gs://... in .mvn/maven.config, or set GCS_CACHE_BUCKET_URL.";
            // The cache of goals needs no bucket, so the extension has a use without one.
            if (options.orFrom(build.environment(), List.of(GoalSettings.SWITCH))
                            .text(GoalSettings.SWITCH)
                    == null) {
                build.reporter().info(line);
            }
            return Optional.empty();
        } else if (options.text("app") == null && build.artifactId() == null) {
            build.reporter().info(name + ": not used, because there is no pom to name the app. Set gcs-cache.app.");
            return Optional.empty();
        }
        // The goals may know the value, so this pom is not wrong, and an image's extension must not break it.
        Optional<String> unknown = Stream.concat(SHARED.stream(), NAMES.stream())
                .filter(one -> !options.areResolved(List.of(one)))
                .findFirst();
        if (unknown.isPresent()) {
            build.reporter()
                    .warn(name + ": not used, because " + unknown.get()
                            + " has a ${...} that is not defined before Maven reads the pom. Give its value with -D"
                            + Options.PREFIX + unknown.get() + ".");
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
                writing(options, OWN + "readOnly", build),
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

    /** {@code own} names the cache's own {@code readOnly}. */
    static RepositoryRequest.Writing writing(Options options, String own, Build build) {
        if (options.flag("readOnly", false) || options.flag(own, false)) {
            return RepositoryRequest.Writing.READ_ONLY;
        }
        boolean told = options.text("readOnly") != null || options.text(own) != null;
        return told || Branches.isCiBuild(build) ? RepositoryRequest.Writing.ON : RepositoryRequest.Writing.NOT_ON_CI;
    }

    /** A property that starts with {@code own} must be among the names, or be the result of a cache of that name. */
    static void checkSpelling(String property, String own, List<String> names) {
        String name = property.substring(Math.min(property.length(), Options.PREFIX.length()));
        if (property.startsWith(Options.PREFIX + own)
                && !names.contains(name)
                && !name.matches("\\w+\\.(hit|checksum|branch)")) {
            throw new ConfigException("The property " + property + " is not one of this plugin's. "
                    + Suggestions.closest(name, names)
                            .map(meant -> "Write " + Options.PREFIX + meant)
                            .orElse("After gcs-cache. it has " + String.join(", ", names))
                    + ".");
        }
    }
}
