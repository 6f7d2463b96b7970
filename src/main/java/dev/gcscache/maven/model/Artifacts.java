package dev.gcscache.maven.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.machine.LocalPaths;
import java.io.File;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Repository;
import org.apache.maven.project.MavenProject;

/** Maven's artifacts as the core's fingerprints. */
public record Artifacts(MavenSession session) {
    public String fingerprint(Artifact artifact) {
        return describe(artifact).text(MavenBuild.repositories(session));
    }

    public boolean isSettled(Artifact artifact) {
        return describe(artifact).isSettled(MavenBuild.repositories(session));
    }

    public ArtifactFingerprint describe(Artifact artifact) {
        File file = artifact.getFile();
        return new ArtifactFingerprint(
                artifact.getGroupId() + ":" + artifact.getArtifactId(),
                artifact.getDependencyConflictId() + ":" + artifact.getBaseVersion(),
                artifact.isSnapshot()
                        || isInProject(artifact.getGroupId(), artifact.getArtifactId(), artifact.getBaseVersion()),
                file == null ? null : file.toPath().toAbsolutePath().normalize(),
                pomsOf(artifact));
    }

    /** As {@link #isSettled}, without asking a repository. */
    public boolean isRelease(Dependency named) {
        Path folder = Path.of(named.getGroupId().replace('.', '/'), named.getArtifactId());
        return !named.getVersion().matches(".*(SNAPSHOT|[\\[(]).*|LATEST|RELEASE")
                && named.getSystemPath() == null
                && session.getProjects().stream()
                        .noneMatch(module ->
                                SessionState.idOf(module).equals(named.getGroupId() + ":" + named.getArtifactId()))
                && !isInProject(named.getGroupId(), named.getArtifactId(), named.getVersion())
                && MavenBuild.repositories(session).stream()
                        .noneMatch(repository -> ArtifactFingerprint.wasInstalled(
                                repository.resolve(folder).resolve(named.getVersion())));
    }

    /** Whether a {@code file:} repository in the checkout offers this version, whose files a commit may then replace. */
    private boolean isInProject(String groupId, String artifactId, String version) {
        String folder = groupId.replace('.', '/') + "/" + artifactId + "/" + version;
        return SessionState.of(session).local(OwnRepositories.class, this::ownRepositories).folders().stream()
                .anyMatch(repository -> LocalPaths.tryResolve(repository, folder)
                        .filter(Files::isDirectory)
                        .isPresent());
    }

    private record OwnRepositories(Set<Path> folders) {}

    /** Those of all modules, since they share the local repository. A mirror is not in the model. */
    private OwnRepositories ownRepositories() {
        Set<Path> folders = new HashSet<>();
        for (MavenProject module : Objects.requireNonNullElse(session.getAllProjects(), session.getProjects())) {
            Stream.concat(module.getRepositories().stream(), module.getPluginRepositories().stream())
                    .map(Repository::getUrl)
                    .filter(url -> url != null && url.startsWith("file:") && module.getBasedir() != null)
                    // Maven takes file://lib for a relative path, and decodes what is escaped.
                    .map(url -> url.replaceFirst("^file://(?!/)(localhost(?=/))?", "file:")
                            .replaceFirst("^file:/+", "file:/"))
                    .map(url -> URLDecoder.decode(
                            url.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8))
                    .flatMap(url -> LocalPaths.tryResolve(Path.of("").toAbsolutePath(), url).stream())
                    .filter(folder ->
                            Checkout.around(module.getBasedir().toPath()).holds(folder))
                    .forEach(folders::add);
        }
        return new OwnRepositories(folders);
    }

    /** A module's jar holds its pom, so the folder of its classes counts with it too. */
    private Map<String, Path> pomsOf(Artifact artifact) {
        for (MavenProject module : session.getProjects()) {
            if (module.getArtifactId().equals(artifact.getArtifactId())
                    && module.getGroupId().equals(artifact.getGroupId())
                    && module.getFile() != null) {
                return Map.of(
                        "META-INF/maven/" + module.getGroupId() + "/" + module.getArtifactId() + "/pom.xml",
                        module.getFile().toPath());
            }
        }
        return Map.of();
    }
}
