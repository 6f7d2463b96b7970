package dev.gcscache.maven.extension;

import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.maven.model.Artifacts;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Dependency;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.resolution.DependencyRequest;

/** The artifacts that a plugin resolves itself, from coordinates in a parameter. */
record NamedArtifacts(MavenSession session, MavenProject project, RepositorySystem system) {
    private static final Pattern FIELD = Pattern.compile("(.*)/(groupId|artifactId|version|type|classifier)");

    /**
     * Releases settle what they bring, so a hit need not download them.
     *
     * @param managed whether the project's dependency management also holds for what they bring
     */
    List<ArtifactFingerprint> of(List<ParameterText> values, boolean managed) {
        List<Dependency> roots = parse(values);
        Artifacts artifacts = new Artifacts(session);
        if (!managed && roots.stream().allMatch(artifacts::isRelease)) {
            return roots.stream()
                    .map(root -> new ArtifactFingerprint(
                            root.getManagementKey(),
                            root.getManagementKey() + ":" + root.getVersion(),
                            false,
                            null,
                            Map.of()))
                    .toList();
        }
        CollectRequest request = new CollectRequest(
                converted(roots),
                managed ? converted(management()) : List.of(),
                project.getRemoteProjectRepositories());
        try {
            return system
                    .resolveDependencies(session.getRepositorySession(), new DependencyRequest(request, null))
                    .getArtifactResults()
                    .stream()
                    .map(result -> artifacts.describe(RepositoryUtils.toArtifact(result.getArtifact())))
                    .toList();
        } catch (org.eclipse.aether.resolution.DependencyResolutionException e) {
            throw new CacheException(CacheException.reason(e).replaceAll("\\s+", " "), e);
        }
    }

    private List<org.eclipse.aether.graph.Dependency> converted(List<Dependency> dependencies) {
        return dependencies.stream()
                .map(one -> RepositoryUtils.toDependency(
                        one, session.getRepositorySession().getArtifactTypeRegistry()))
                .toList();
    }

    private List<Dependency> management() {
        return project.getDependencyManagement() == null
                ? List.of()
                : project.getDependencyManagement().getDependencies();
    }

    /** Coordinates come as elements, or as {@code groupId:artifactId:version:type:classifier}. */
    private List<Dependency> parse(List<ParameterText> values) {
        List<Map<String, String>> all = new ArrayList<>(List.of(new HashMap<>()));
        for (ParameterText value : values) {
            Matcher field = FIELD.matcher(value.way());
            String[] words = value.text().split(":", -1);
            if (value.way().contains("/exclusions")) {
                continue;
            }
            if (field.matches()) {
                all.get(all.size() - 1).put(field.group(2), value.text());
            } else if (value.text().matches("[\\w.-]+(:[^:/\\s]*){2,4}")) {
                List<String> names = List.of("groupId", "artifactId", "version", "type", "classifier");
                all.add(IntStream.range(0, words.length)
                        .boxed()
                        .collect(Collectors.toMap(names::get, index -> words[index])));
            } else if (value.text().isEmpty() && value.way().lastIndexOf('/') == 0) {
                all.add(new HashMap<>());
            }
        }
        return all.stream()
                .filter(fields -> fields.containsKey("artifactId"))
                .map(this::dependency)
                .toList();
    }

    private Dependency dependency(Map<String, String> fields) {
        Dependency dependency = new Dependency();
        dependency.setGroupId(fields.getOrDefault("groupId", ""));
        dependency.setArtifactId(fields.get("artifactId"));
        dependency.setType(Objects.toString(Text.stripToNull(fields.get("type")), "jar"));
        dependency.setClassifier(Text.stripToNull(fields.get("classifier")));
        dependency.setScope("runtime");
        dependency.setVersion(Optional.ofNullable(Text.stripToNull(fields.get("version")))
                .or(() -> management().stream()
                        .filter(one -> one.getManagementKey().equals(dependency.getManagementKey())
                                // Animal Sniffer leaves the type of its signatures out.
                                || one.getManagementKey()
                                        .equals(dependency.getManagementKey().replaceFirst(":jar$", ":signature")))
                        .map(Dependency::getVersion)
                        .findFirst())
                .orElseThrow(() -> new CacheException(dependency.getManagementKey() + " has no version")));
        return dependency;
    }
}
