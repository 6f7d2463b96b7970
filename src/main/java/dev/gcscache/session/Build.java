package dev.gcscache.session;

import dev.gcscache.machine.Environment;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Reporter;
import dev.gcscache.store.http.HttpProxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Maven build around a goal, in the core's terms.
 *
 * @param baseDir the module's directory, or the working directory without a pom
 * @param artifactId null without a pom
 * @param repository the local Maven repository
 * @param tails the further local repositories, which Maven only reads
 * @param settingsFiles Maven's settings and security files, which hold passwords
 * @param ownArtifacts the folders, relative to the repository, into which the reactor installs
 * @param servers gives the secret of a server in settings.xml
 * @param proxies asked for only when a request is made
 */
public record Build(
        Path baseDir,
        @Nullable String artifactId,
        Path repository,
        List<Path> tails,
        List<Path> settingsFiles,
        Set<String> ownArtifacts,
        boolean offline,
        Environment environment,
        UnaryOperator<String> servers,
        Supplier<List<HttpProxy>> proxies,
        BuildState state,
        BuildResources resources,
        Reporter reporter) {

    /** Where Maven looks for such files unless it is told otherwise. */
    public static List<Path> settingsIn(Path userHome) {
        return Stream.of("settings.xml", "settings-security.xml", "settings-security4.xml")
                .map(userHome.resolve(".m2")::resolve)
                .toList();
    }

    /** In the order in which Maven looks into them. */
    public List<Path> repositories() {
        return Stream.concat(Stream.of(repository), tails.stream()).toList();
    }

    /** The local repository that holds the path. */
    public Optional<Path> repositoryOf(Path path) {
        return path.startsWith(repository)
                ? Optional.of(repository)
                : tails.stream().filter(path::startsWith).findFirst();
    }

    /** Resolves a parameter's path. */
    public Path path(String parameter, String value) {
        return LocalPaths.resolve(parameter, value, baseDir, environment.userHome());
    }

    /** The same build, for work that keeps its messages, its connections or what it learns to itself. */
    public Build with(BuildState otherState, BuildResources otherResources, Reporter otherReporter) {
        return new Build(
                baseDir,
                artifactId,
                repository,
                tails,
                settingsFiles,
                ownArtifacts,
                offline,
                environment,
                servers,
                proxies,
                otherState,
                otherResources,
                otherReporter);
    }

    public Build reportingTo(Reporter other) {
        return with(state, resources, other);
    }

    /** The same build, in another of its modules. */
    public Build in(Path module, String id) {
        return new Build(
                module,
                id,
                repository,
                tails,
                settingsFiles,
                ownArtifacts,
                offline,
                environment,
                servers,
                proxies,
                state,
                resources,
                reporter);
    }
}
