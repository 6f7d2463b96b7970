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
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** A declaration's executions in their project, at the moment when one of them is about to run. */
record DeclaredProject(
        MavenSession session,
        MavenProject project,
        MojoExecution running,
        List<MojoExecution> goals,
        MavenServices services)
        implements HostProject {
    /** A hit early in the default lifecycle cannot stand in for work that comes before a clean, or without it. */
    private static final Pattern OTHER_PHASE =
            Pattern.compile("|none|(pre-|post-|before:|after:)?(clean|site)|site-deploy");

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
        return new DeclaredProject(invocation.session(), invocation.project(), invocation.execution(), goals, services);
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

    private static String execution(MojoExecution goal) {
        return PluginCatalog.prefix(goal) + "@" + goal.getExecutionId();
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

        Set<String> aliases = Stream.of(
                        plugin.getKey(),
                        plugin.getArtifactId(),
                        ExecutionName.usualPrefix(plugin),
                        PluginCatalog.prefix(goal))
                .flatMap(name -> Stream.of(name, name + "@" + goal.getExecutionId()))
                .collect(Collectors.toSet());
        PluginFingerprint fingerprint = new PluginFingerprint(goal, new PluginCatalog(session, services.plugins));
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
        ProjectDependencies dependencies = new ProjectDependencies(session, project, services.resolver);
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
        return new ProjectModel(session, project, services.helper).state();
    }

    @Override
    public void apply(Effect effect) {
        new ProjectModel(session, project, services.helper).apply(effect);
    }
}
