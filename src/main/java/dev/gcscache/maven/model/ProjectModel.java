package dev.gcscache.maven.model;

import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.text.Text;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.MavenProjectHelper;

/** Reads and changes the parts of a project that executions add to. */
public record ProjectModel(MavenSession session, MavenProject project, MavenProjectHelper helper) {
    private static final String MAIN_ARTIFACT = "the project's main artifact";
    private static final String POM = "the project's pom";

    /** A goal with a rule may also set the main artifact, as a compiler does, and the pom, as shading does. */
    public ProjectState stateOfGoal() {
        ProjectState state = state();
        List<Effect> additions = new ArrayList<>(state.additions());
        Map<String, String> fixed = new HashMap<>(state.fixed());
        fixed.remove(MAIN_ARTIFACT);
        fixed.put(
                POM,
                project.getBasedir() + " " + keysOf(project.getOriginalModel().getDependencies()));
        additions.add(new Effect("", Effect.Kind.POM, String.valueOf(project.getFile()), Map.of()));
        if (project.getArtifact() != null && project.getArtifact().getFile() != null) {
            additions.add(new Effect(
                    "",
                    Effect.Kind.MAIN_ARTIFACT,
                    project.getArtifact().getFile().toString(),
                    Map.of()));
        }
        return new ProjectState(additions, fixed);
    }

    public ProjectState state() {
        List<Effect> all = new ArrayList<>();
        project.getCompileSourceRoots().forEach(root -> all.add(new Effect("", Effect.Kind.SOURCES, root, Map.of())));
        project.getTestCompileSourceRoots()
                .forEach(root -> all.add(new Effect("", Effect.Kind.TEST_SOURCES, root, Map.of())));
        project.getResources().forEach(resource -> all.add(of(Effect.Kind.RESOURCES, resource)));
        project.getTestResources().forEach(resource -> all.add(of(Effect.Kind.TEST_RESOURCES, resource)));
        for (Artifact artifact : project.getAttachedArtifacts()) {
            // Maven 4 attaches this by itself, and writes its file as soon as someone asks for that.
            if (artifact.getType().equals("pom") && "consumer".equals(artifact.getClassifier())) {
                continue;
            }
            all.add(new Effect(
                    "",
                    Effect.Kind.ARTIFACT,
                    String.valueOf(artifact.getFile()),
                    Map.of(
                            Effect.TYPE,
                            artifact.getType(),
                            Effect.CLASSIFIER,
                            Objects.toString(artifact.getClassifier(), ""))));
        }
        texts(project.getProperties())
                .forEach((name, value) ->
                        all.add(new Effect("", Effect.Kind.PROPERTY, name, Map.of(Effect.VALUE, value))));
        return new ProjectState(all, fixed());
    }

    private Map<String, String> fixed() {
        org.apache.maven.model.Build build = project.getBuild();
        return Map.of(
                POM,
                String.valueOf(project.getFile()),
                "the project's coordinates",
                project.getId(),
                MAIN_ARTIFACT,
                String.valueOf(
                        project.getArtifact() == null
                                ? null
                                : project.getArtifact().getFile()),
                "an artifact of other coordinates",
                project.getAttachedArtifacts().stream()
                        .filter(other -> !other.getGroupId().equals(project.getGroupId())
                                || !other.getArtifactId().equals(project.getArtifactId()))
                        .toList()
                        .toString(),
                "the project's dependencies",
                keysOf(project.getDependencies()),
                "the project's repositories",
                String.valueOf(project.getRemoteProjectRepositories()),
                "the build's directories or names",
                Arrays.asList(
                                build.getDirectory(),
                                build.getOutputDirectory(),
                                build.getTestOutputDirectory(),
                                build.getSourceDirectory(),
                                build.getTestSourceDirectory(),
                                build.getFinalName(),
                                build.getFilters())
                        .toString(),
                "the properties of the command line",
                texts(session.getUserProperties()).toString());
    }

    private static String keysOf(List<Dependency> dependencies) {
        return dependencies.stream()
                .map(one -> one.getManagementKey() + one.getVersion() + one.getScope())
                .toList()
                .toString();
    }

    /** The project, and then its ancestors. */
    public static Stream<MavenProject> lineage(MavenProject project) {
        return Stream.iterate(project, Objects::nonNull, MavenProject::getParent);
    }

    public static SortedMap<String, String> texts(Properties properties) {
        SortedMap<String, String> texts = new TreeMap<>();
        properties.forEach((name, value) -> texts.put(String.valueOf(name), String.valueOf(value)));
        return texts;
    }

    private static Effect of(Effect.Kind kind, Resource resource) {
        return new Effect("", kind, String.valueOf(resource.getDirectory()), details(resource));
    }

    static Map<String, String> details(Resource resource) {
        return Map.of(
                Effect.TARGET_PATH, Objects.toString(resource.getTargetPath(), ""),
                Effect.FILTERING, Boolean.toString(resource.isFiltering()),
                Effect.INCLUDES, String.join("\n", resource.getIncludes()),
                Effect.EXCLUDES, String.join("\n", resource.getExcludes()));
    }

    /** Adds nothing that the project has already. */
    public void apply(Effect effect) {
        if (state().additions().contains(new Effect("", effect.kind(), effect.subject(), effect.details()))) {
            return;
        }
        switch (effect.kind()) {
            case SOURCES -> project.addCompileSourceRoot(effect.subject());
            case TEST_SOURCES -> project.addTestCompileSourceRoot(effect.subject());
            case RESOURCES -> project.addResource(resource(effect));
            case TEST_RESOURCES -> project.addTestResource(resource(effect));
            case ARTIFACT ->
                helper.attachArtifact(
                        project,
                        effect.detail(Effect.TYPE),
                        Text.stripToNull(effect.detail(Effect.CLASSIFIER)),
                        new File(effect.subject()));
            case MAIN_ARTIFACT -> project.getArtifact().setFile(new File(effect.subject()));
            case POM -> project.setPomFile(new File(effect.subject()));
            case PROPERTY -> project.getProperties().setProperty(effect.subject(), effect.detail(Effect.VALUE));
        }
    }

    private static Resource resource(Effect effect) {
        Resource resource = new Resource();
        resource.setDirectory(effect.subject());
        resource.setTargetPath(Text.stripToNull(effect.detail(Effect.TARGET_PATH)));
        resource.setFiltering(Boolean.parseBoolean(effect.detail(Effect.FILTERING)));
        effect.detail(Effect.INCLUDES).lines().forEach(resource::addInclude);
        effect.detail(Effect.EXCLUDES).lines().forEach(resource::addExclude);
        return resource;
    }
}
