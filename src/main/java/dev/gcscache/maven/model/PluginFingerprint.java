package dev.gcscache.maven.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.PluginDescriptor;

/** Tells one build of a goal's plugin from another. */
public record PluginFingerprint(MojoExecution goal, PluginCatalog catalog) {
    public String ofPlugin() {
        PluginDescriptor descriptor = goal.getMojoDescriptor().getPluginDescriptor();
        return descriptor.getVersion() + " "
                + new Artifacts(catalog.session()).fingerprint(descriptor.getPluginArtifact());
    }

    /** Where the pom adds only releases to a released plugin, their names are enough, and a hit need not resolve them. */
    public String ofAll() {
        return ofPlugin() + "\n"
                + (namesOnlyReleases() ? declared().collect(Collectors.joining("\n")) : ofDependencies());
    }

    /** What those releases bring along and {@link #ofAll} does not see. It is known only once the goal has run. */
    public Optional<String> unseen() {
        Artifacts artifacts = new Artifacts(catalog.session());
        return Stream.ofNullable(goal.getMojoDescriptor().getPluginDescriptor().getArtifacts())
                .filter(all -> !goal.getPlugin().getDependencies().isEmpty() && namesOnlyReleases())
                .flatMap(List::stream)
                .filter(artifact -> !artifacts.isSettled(artifact))
                .map(Artifact::getId)
                .findFirst();
    }

    private boolean namesOnlyReleases() {
        Artifacts artifacts = new Artifacts(catalog.session());
        return artifacts.isSettled(
                        goal.getMojoDescriptor().getPluginDescriptor().getPluginArtifact())
                && goal.getPlugin().getDependencies().stream().allMatch(artifacts::isRelease);
    }

    private Stream<String> declared() {
        return goal.getPlugin().getDependencies().stream()
                .map(one -> one.getManagementKey() + ":" + one.getVersion()
                        + one.getExclusions().stream()
                                .map(out -> out.getGroupId() + ":" + out.getArtifactId())
                                .toList());
    }

    /** A released plugin settles its own dependencies, so a hit need not download those. */
    public String ofDependencies() {
        Plugin plugin = goal.getPlugin();
        PluginDescriptor descriptor = goal.getMojoDescriptor().getPluginDescriptor();
        Artifacts artifacts = new Artifacts(catalog.session());
        List<Artifact> classPath =
                plugin.getDependencies().isEmpty() && artifacts.isSettled(descriptor.getPluginArtifact())
                        ? List.of()
                        : catalog.classPath(descriptor);
        // The pom of an unsettled artifact may change too, and with it the releases that it brings along.
        boolean settled = classPath.stream().allMatch(artifacts::isSettled);
        Stream<String> resolved = classPath.stream()
                // Maven adds plexus-utils to a plugin, or does not, depending on its own version.
                .filter(artifact -> !artifact.getArtifactId().equals("plexus-utils"))
                .filter(artifact -> !settled
                        || plugin.getDependencies().stream()
                                .anyMatch(one -> one.getManagementKey().equals(artifact.getDependencyConflictId())))
                .map(artifacts::fingerprint)
                .sorted();
        return Stream.concat(declared(), resolved).collect(Collectors.joining("\n"));
    }
}
