package dev.gcscache.maven.extension;

import dev.gcscache.declared.HostProject;
import dev.gcscache.declared.Step;
import dev.gcscache.entry.Effect;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.ProjectState;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.PluginFingerprint;
import dev.gcscache.maven.model.ProjectDependencies;
import dev.gcscache.maven.model.ProjectModel;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** A declaration's executions in their project, at the moment when one of them is about to run. */
final class DeclaredProject implements HostProject {
    /** A hit early in the default lifecycle cannot stand in for work that comes before a clean, or without it. */
    private static final Pattern OTHER_PHASE =
            Pattern.compile("|none|(pre-|post-|before:|after:)?(clean|site)|site-deploy");

    private final MavenSession session;
    private final MavenProject project;
    private final PluginCatalog catalog;
    private final ProjectModel model;
    private final ProjectDependencies dependencies;
    private final MojoExecution running;
    private final List<MojoExecution> goals;

    private DeclaredProject(Invocation invocation, List<MojoExecution> goals, MavenServices services) {
        this.session = invocation.session();
        this.project = invocation.project();
        this.running = invocation.execution();
        this.goals = goals;
        this.catalog = new PluginCatalog(session, services.plugins);
        this.model = new ProjectModel(session, project, services.helper);
        this.dependencies = new ProjectDependencies(session, project, services.resolver);
    }

    /** Loads the plugins of the declaration's executions. */
    static DeclaredProject of(Declaration declaration, Invocation invocation, MavenServices services) {
        PluginCatalog catalog = new PluginCatalog(invocation.session(), services.plugins);
        List<MojoExecution> goals = new ArrayList<>();
        for (Declaration.Covered covered : declaration.covered(catalog)) {
            for (String goal : covered.execution().getGoals()) {
                MojoExecution planned =
                        catalog.plan(covered.plugin(), covered.execution(), goal, declaration.project());
                if (isSame(planned, invocation.execution())) {
                    // A forked lifecycle may configure it further.
                    planned.setConfiguration(invocation.execution().getConfiguration());
                }
                if (!OTHER_PHASE
                        .matcher(Objects.toString(planned.getLifecyclePhase(), ""))
                        .matches()) {
                    goals.add(planned);
                }
            }
        }
        return new DeclaredProject(invocation, goals, services);
    }

    private static boolean isSame(MojoExecution goal, MojoExecution running) {
        return goal.getPlugin().getKey().equals(running.getPlugin().getKey())
                && goal.getGoal().equals(running.getGoal())
                && goal.getExecutionId().equals(running.getExecutionId());
    }

    /** The name of the running step. Empty if it is none, or was typed on the command line without the others. */
    Optional<String> arrival() {
        return goals.stream()
                .filter(goal ->
                        isSame(goal, running) && (goals.size() == 1 || running.getSource() != MojoExecution.Source.CLI))
                .findFirst()
                .map(goal -> Step.name(execution(goal), goal.getGoal()));
    }

    List<MojoExecution> goals() {
        return goals;
    }

    private static String execution(MojoExecution goal) {
        return Objects.toString(goal.getMojoDescriptor().getPluginDescriptor().getGoalPrefix(), goal.getArtifactId())
                + "@" + goal.getExecutionId();
    }

    @Override
    public List<Step> steps() {
        return goals.stream().map(this::step).toList();
    }

    private Step step(MojoExecution goal) {
        if (goal.getMojoDescriptor().isAggregator()) {
            throw new ConfigException(
                    execution(goal)
                            + " works on all modules at once, and a cache belongs to one. Leave it out of cacheableExecutions.");
        }
        Plugin plugin = goal.getPlugin();
        PluginDescriptor descriptor = goal.getMojoDescriptor().getPluginDescriptor();
        Set<String> aliases = Stream.of(
                        plugin.getKey(),
                        plugin.getArtifactId(),
                        ExecutionName.usualPrefix(plugin),
                        descriptor.getGoalPrefix())
                .filter(Objects::nonNull)
                .flatMap(name -> Stream.of(name, name + "@" + goal.getExecutionId()))
                .collect(Collectors.toSet());
        PluginFingerprint fingerprint = new PluginFingerprint(goal, catalog);
        Map<String, List<ParameterText>> parameters =
                Configuration.of(goal, session).values(PluginCatalog.parameters(goal));
        return new Step(
                execution(goal),
                aliases,
                goal.getGoal(),
                goal.getLifecyclePhase(),
                fingerprint.ofPlugin(),
                fingerprint.ofDependencies(),
                parameters,
                new HiddenInputs(session, project).of(goal, parameters));
    }

    @Override
    public @Nullable String dependencies() {
        List<Artifact> artifacts = dependencies.askedBy(goals, running);
        return artifacts == null
                ? null
                : artifacts.stream().map(dependencies::describe).collect(Collectors.joining("\n"));
    }

    @Override
    public Map<String, String> identity() {
        try {
            return Map.of(
                    WorkKey.COORDINATES,
                    project.getId(),
                    WorkKey.POM,
                    Hashes.hex("SHA-256", project.getFile().toPath()));
        } catch (IOException e) {
            throw CacheException.local("read the pom", e);
        }
    }

    @Override
    public ProjectState state() {
        return model.state();
    }

    @Override
    public void apply(Effect effect) {
        model.apply(effect);
    }
}
