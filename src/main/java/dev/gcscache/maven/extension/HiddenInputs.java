package dev.gcscache.maven.extension;

import dev.gcscache.declared.Step;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.maven.model.ClassFolder;
import dev.gcscache.maven.model.Phases;
import dev.gcscache.maven.model.ProjectModel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Finds what a goal reads of its module and its build, though its parameters do not hold it. */
record HiddenInputs(MavenSession session, MavenProject project) {
    /** These ask for dependencies, but run none of the project's code. */
    private static final Set<String> RUN_NOTHING = Set.of("maven-compiler-plugin", "maven-dependency-plugin");

    /** These hand the command line's properties to filters or scripts. */
    private static final Set<String> SCRIPTING =
            Set.of("maven-resources-plugin", "maven-antrun-plugin", "gmavenplus-plugin");

    /** They steer Maven or the cache, and differ between machines. */
    private static final Pattern NOT_THE_WORK = Pattern.compile(
            "(gcs-cache|aether|jansi|org\\.slf4j)\\..*|session\\.(top|root)Directory|style\\.color"
                    + "|maven\\.(repo\\.local|plugin\\.validation|home|conf|user"
                    + "|installation|project|ext\\.class\\.path|wagon|resolver|multiModuleProjectDirectory|version|build|logger|style|settings)(\\..*)?");

    Step.ImplicitInputs of(MojoExecution goal, Map<String, List<ParameterText>> parameters) {
        String scope = Objects.toString(goal.getMojoDescriptor().getDependencyResolutionRequired(), "");
        boolean hasClassPath = !scope.isEmpty() && !goal.getArtifactId().equals("maven-dependency-plugin");
        Map<String, Path> named = new TreeMap<>();
        Map<String, Path> classPath = new TreeMap<>();
        for (ClassFolder classes : ClassFolder.values()) {
            Path folder = classes.in(project);
            if (Phases.hasReached(goal, classes.firstWritten) && names(parameters, folder)) {
                named.put(classes.part, folder);
            }
            if (hasClassPath
                    && Phases.hasReached(goal, classes.compiled)
                    && (classes == ClassFolder.MAIN || scope.equals("test"))) {
                classPath.put(classes.part, folder);
            }
        }
        return new Step.ImplicitInputs(named, classPath, readsProperties(goal, scope) ? properties() : Map.of());
    }

    private boolean names(Map<String, List<ParameterText>> parameters, Path folder) {
        String relative = LocalPaths.relative(project.getBasedir().toPath(), folder);
        return parameters.values().stream()
                .flatMap(List::stream)
                .map(value -> value.text().replace('\\', '/'))
                .anyMatch(text -> text.contains(relative));
    }

    private static boolean readsProperties(MojoExecution goal, String scope) {
        boolean runsCode = (scope.contains("runtime") || scope.equals("test"))
                && !RUN_NOTHING.contains(goal.getArtifactId())
                // Another process gets only its arguments.
                && !(goal.getArtifactId().equals("exec-maven-plugin")
                        && goal.getGoal().equals("exec"));
        return runsCode || SCRIPTING.contains(goal.getArtifactId());
    }

    private Map<String, String> properties() {
        Map<String, String> given = ProjectModel.texts(session.getUserProperties());
        given.keySet().removeIf(name -> NOT_THE_WORK.matcher(name).matches());
        return given;
    }
}
