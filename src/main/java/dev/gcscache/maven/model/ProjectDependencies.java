package dev.gcscache.maven.model;

import dev.gcscache.text.CacheException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.DependencyResolutionRequest;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.jspecify.annotations.Nullable;

/** The project's dependencies, as far as some goals ask for them. */
public record ProjectDependencies(MavenSession session, MavenProject project, ProjectDependenciesResolver resolver) {
    /** Null if none asks. Maven has resolved those of the goal that is running. */
    @Nullable
    public List<Artifact> askedBy(List<MojoExecution> goals, MojoExecution running) {
        Set<String> scopes = new HashSet<>();
        for (MojoExecution goal : goals) {
            scopes.addAll(scopes(goal.getMojoDescriptor().getDependencyResolutionRequired()));
            scopes.addAll(scopes(goal.getMojoDescriptor().getDependencyCollectionRequired()));
        }
        if (scopes.isEmpty()) {
            return null;
        }
        return scopes.equals(scopes(running.getMojoDescriptor().getDependencyResolutionRequired()))
                ? List.copyOf(project.getArtifacts())
                : resolve(scopes);
    }

    public List<Artifact> all() {
        return resolve(scopes("test"));
    }

    /** For a key. A goal may choose among the dependencies by any of this, or put it into a file's name. */
    public String describe(Artifact artifact) {
        boolean direct = project.getDependencies().stream()
                .anyMatch(one -> one.getManagementKey().equals(artifact.getDependencyConflictId()));
        return String.join(
                " ",
                artifact.getDependencyConflictId(),
                artifact.getVersion(),
                artifact.getScope(),
                artifact.isOptional() ? "optional" : "",
                direct ? "direct" : "",
                new Artifacts(session).fingerprint(artifact));
    }

    /** Leaves the project as it is, so that later goals get the class paths that they would get anyway. */
    private List<Artifact> resolve(Set<String> scopes) {
        DependencyResolutionRequest request = new DefaultDependencyResolutionRequest(
                        project, session.getRepositorySession())
                .setResolutionFilter((node, parents) -> node.getDependency() != null
                        && scopes.contains(node.getDependency().getScope()));
        try {
            // This is the order of project.getArtifacts(). That of the result's own list depends on Maven's version.
            Set<Artifact> artifacts = new LinkedHashSet<>();
            RepositoryUtils.toArtifacts(
                    artifacts,
                    resolver.resolve(request).getDependencyGraph().getChildren(),
                    List.of(project.getId()),
                    request.getResolutionFilter());
            return List.copyOf(artifacts);
        } catch (DependencyResolutionException e) {
            throw new CacheException(
                    "Cannot resolve the dependencies that a later execution asks for: "
                            + CacheException.reason(e).replaceAll("\\s+", " ")
                            + ". Give that execution a cache of its own, or set checksumIgnores to dependencies.",
                    e);
        }
    }

    private static Set<String> scopes(@Nullable String classPath) {
        return switch (Objects.toString(classPath, "")) {
            case "" -> Set.of();
            case "compile" -> Set.of("compile", "system", "provided");
            case "runtime" -> Set.of("compile", "runtime");
            case "runtime+system" -> Set.of("compile", "runtime", "system");
            case "compile+runtime" -> Set.of("compile", "system", "provided", "runtime");
            default -> Set.of("compile", "system", "provided", "runtime", "test");
        };
    }
}
