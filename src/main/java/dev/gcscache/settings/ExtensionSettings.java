package dev.gcscache.settings;

import dev.gcscache.repository.RepositoryRequest;
import dev.gcscache.session.Branches;
import dev.gcscache.session.Build;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Suggestions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the two caches of the core extension read alike.
 *
 * @param ownNames the settings that only this cache has; {@code own} is what they start with
 */
record ExtensionSettings(Options options, Set<String> properties, String own, List<String> ownNames, Build build) {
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

    /** Each setting from its property, else from its variable. */
    static ExtensionSettings of(Map<String, String> properties, String own, List<String> ownNames, Build build) {
        Options options =
                Options.of(properties).orFrom(build.environment(), SHARED).orFrom(build.environment(), ownNames);
        return new ExtensionSettings(options, properties.keySet(), own, ownNames, build);
    }

    boolean isOn(String... switches) {
        return options.areResolved(List.of(switches))
                && Stream.of(switches).anyMatch(name -> options.flag(name, false));
    }

    /** The goals may know such a value, so the pom is not wrong, and an image's extension must not break it. */
    boolean warnsOfUndefined(String consequence) {
        Optional<String> unknown = Stream.concat(SHARED.stream(), ownNames.stream())
                .filter(name -> !options.areResolved(List.of(name)))
                .findFirst();
        unknown.ifPresent(name -> build.reporter()
                .warn(consequence + ", because " + name
                        + " has a ${...} that is not defined before Maven reads the pom. Give its value with -D"
                        + Options.PREFIX + name + "."));
        return unknown.isPresent();
    }

    RepositoryRequest.Writing writing() {
        if (options.flag("readOnly", false) || options.flag(own + "readOnly", false)) {
            return RepositoryRequest.Writing.READ_ONLY;
        }
        boolean told = options.text("readOnly") != null || options.text(own + "readOnly") != null;
        return told || Branches.isCiBuild(build) ? RepositoryRequest.Writing.ON : RepositoryRequest.Writing.NOT_ON_CI;
    }

    /** A property that starts like the cache's own must be one of them, or be the result of a cache of that name. */
    void checkSpelling() {
        properties.stream()
                .filter(property -> property.startsWith(Options.PREFIX + own))
                .map(property -> property.substring(Options.PREFIX.length()))
                .filter(name -> !ownNames.contains(name) && !name.matches("\\w+\\.(hit|checksum|branch)"))
                .findFirst()
                .ifPresent(name -> {
                    throw new ConfigException("The property " + Options.PREFIX + name + " is not one of this plugin's. "
                            + Suggestions.closest(name, ownNames)
                                    .map(meant -> "Write " + Options.PREFIX + meant)
                                    .orElse("After gcs-cache. it has " + String.join(", ", ownNames))
                            + ".");
                });
    }
}
