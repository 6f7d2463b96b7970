package dev.gcscache.maven.extension;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.machine.FileNames;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.maven.artifact.versioning.ComparableVersion;
import org.apache.maven.plugin.MojoExecution;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Gives the agent to a plugin that runs tests. Surefire and Failsafe take a checksum of their configuration. By that they run the
 * same tests once in a build, and name the statistics for {@code runOrder}. The cache must spoil neither.
 */
record TestPlugin(Invocation invocation, Map<String, GoalHost.Parameter> parameters) {
    private static final String AGENT = "gcs-cache.agent";

    private boolean isSurefire(String since) {
        MojoExecution execution = invocation.execution();
        return (execution.getGroupId() + ":" + execution.getArtifactId())
                        .matches("org\\.apache\\.maven\\.plugins:maven-(surefire|failsafe)-plugin")
                && new ComparableVersion(execution.getVersion()).compareTo(new ComparableVersion(since)) >= 0;
    }

    /** Surefire fills a property in after it has taken the checksum. */
    private boolean takesLateProperties() {
        return isSurefire("2.17");
    }

    /** The agent must not cost the plugin its statistics. */
    List<Obstacle> obstacles() {
        return !takesLateProperties() && texts("runOrder").toString().matches("(?i).*(balanced|failedfirst).*")
                ? List.of(new Obstacle(
                        Obstacle.Kind.CONDITION, "its runOrder would lose its statistics. Use Surefire 2.17 or later"))
                : List.of();
    }

    /** Notes the configuration, and tells whether the module has had it before in this build. After a hit, Surefire does not know. */
    boolean isRepeated() {
        MojoExecution execution = invocation.execution();
        // Failsafe takes the module's jar once there is one.
        Object jar = execution.getGoal().equals("test")
                ? ""
                : invocation.project().getArtifact().getFile();
        String all = execution.getMojoDescriptor().getId() + execution.getConfiguration() + parameters + jar;
        return isSurefire("2.12")
                && !SessionState.of(invocation.session())
                        .isFirst(SessionState.idOf(invocation.project()) + Hashes.sha256(FileNames.encode(all)));
    }

    /** What a fork takes from the machine unless an option says otherwise. */
    String forkDefaults() throws IOException {
        Map<String, String> variables = new HashMap<>(MavenBuild.environment().variables());
        texts("excludedEnvironmentVariables")
                .forEach(names -> Text.split(names, ',').forEach(name -> variables.remove(name.strip())));
        parameter("environmentVariables")
                .values()
                .forEach(value -> variables.put(value.way().replaceFirst("^/", ""), value.text()));
        variables.keySet().removeIf(name -> !JvmDefaults.decides(name));
        return SessionState.of(invocation.session())
                .local(JvmDefaults.class, JvmDefaults::new)
                .with(variables);
    }

    /** Call once. Empty for any other goal than that of a Failsafe whose summary is known. */
    Optional<FailsafeSummary> summary() {
        return texts(FailsafeSummary.PARAMETER).stream()
                .filter(file ->
                        isSurefire("2.22.0") && invocation.execution().getGoal().equals("integration-test"))
                .findFirst()
                .map(file -> FailsafeSummary.of(invocation, file));
    }

    /** Runs the goal with this in front of its {@code argLine}, and with its share in the place of a summary. */
    <T> T with(String jvmOption, String exclusion, Optional<FailsafeSummary> summary, Supplier<T> goal) {
        MojoExecution execution = invocation.execution();
        Properties properties = invocation.project().getProperties();
        Xpp3Dom original = execution.getConfiguration();
        Xpp3Dom changed = new Xpp3Dom(original);
        if (changed.getChild("argLine") == null) {
            changed.addChild(new Xpp3Dom("argLine"));
        }
        Xpp3Dom argLine = changed.getChild("argLine");
        String front = takesLateProperties() ? "@{" + AGENT + "}" : jvmOption;
        // Inside a longer text, Maven would leave an expression that has no value as it is.
        argLine.setValue(texts("argLine").isEmpty() ? front : front + " " + argLine.getValue());
        summary.filter(FailsafeSummary::isShared)
                .ifPresent(shared -> changed.getChild(FailsafeSummary.PARAMETER)
                        .setValue(shared.share().toString()));
        if (!exclusion.isEmpty()) {
            skip(exclusion, changed);
        }
        execution.setConfiguration(changed);
        properties.setProperty(AGENT, jvmOption);
        try {
            return goal.get();
        } finally {
            properties.remove(AGENT);
            execution.setConfiguration(original);
        }
    }

    boolean canSkipClasses() {
        return isSurefire("2.22.0");
    }

    /** Any pattern takes the place of the default, which leaves nested classes out. No test may be left to run. */
    private void skip(String exclusion, Xpp3Dom configuration) {
        Xpp3Dom given = configuration.getChild("excludes");
        // An empty item is the usual way to end the default.
        boolean isDefault = texts("excludes").isEmpty() && (given == null || given.getChildCount() == 0);
        Xpp3Dom excludes = emptied("excludes", configuration);
        List<String> users = isDefault ? List.of("**/*$*") : texts("excludes");
        for (String pattern :
                Stream.concat(users.stream(), Stream.of(exclusion)).toList()) {
            Xpp3Dom item = new Xpp3Dom("exclude");
            item.setValue(pattern);
            excludes.addChild(item);
        }
        allowNoTests(configuration);
    }

    static void allowNoTests(Xpp3Dom configuration) {
        emptied("failIfNoTests", configuration).setValue("false");
    }

    private static Xpp3Dom emptied(String parameter, Xpp3Dom configuration) {
        for (int at = configuration.getChildCount() - 1; at >= 0; at--) {
            if (configuration.getChild(at).getName().equals(parameter)) {
                configuration.removeChild(at);
            }
        }
        Xpp3Dom empty = new Xpp3Dom(parameter);
        configuration.addChild(empty);
        return empty;
    }

    private List<String> texts(String name) {
        return parameter(name).texts();
    }

    private GoalHost.Parameter parameter(String name) {
        return parameters.getOrDefault(name, new GoalHost.Parameter(GoalHost.Kind.VALUE, List.of()));
    }
}
