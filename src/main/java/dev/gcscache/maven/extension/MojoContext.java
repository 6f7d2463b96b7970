package dev.gcscache.maven.extension;

import dev.gcscache.declared.ResultProperties;
import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.ModuleLayouts;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.session.Build;
import dev.gcscache.settings.Mojos;
import dev.gcscache.settings.Options;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * One of this plugin's goals in a build.
 *
 * @param project null, or made up by Maven, without a pom
 */
public record MojoContext(
        MavenSession session, @Nullable MavenProject project, MojoExecution execution, MavenServices services) {
    public Options options() {
        Options options = configuration()
                .options(execution.getMojoDescriptor().getParameters().stream()
                        .filter(Parameter::isEditable)
                        .map(Parameter::getName)
                        .toList());
        if (options.text("storeInBackground") == null
                && execution.getGoal().equals(ThisPlugin.CACHED)
                && execution.getPlugin().isExtensions()) {
            options.set("storeInBackground", "true");
        }
        return options;
    }

    /** Throws, or warns, where the options are not what the user can have meant. */
    public void check(Options options, Reporter reporter) {
        if (!options.flag("skip", false)) {
            new SpellingCheck(this).check(options);
            new OverrideCheck(this).check(options, reporter);
            new HarmfulGoalCheck(this).check(options, reporter);
        }
    }

    /** {@code running} is this goal, or one of the {@code work}: the executions that it stands in for. */
    public Mojos mojos(Options options, MojoExecution running, List<MojoExecution> work, Reporter reporter) {
        MavenProject module = project == null || project.getFile() == null ? null : project;
        Path baseDir = module == null
                ? Path.of(session.getExecutionRootDirectory())
                : module.getBasedir().toPath();
        Build build = new MavenBuild(session, services.decrypter)
                .around(
                        baseDir,
                        module == null ? null : module.getArtifactId(),
                        SessionState.resources(session),
                        reporter);
        return new Mojos(
                options,
                build,
                new ModuleLayouts(session).beforeWork(module, build.baseDir(), running, work),
                this::publish);
    }

    /** Whether the goal was typed on the command line, rather than bound to a phase. */
    public boolean isTyped() {
        return execution.getSource() == MojoExecution.Source.CLI;
    }

    Configuration configuration() {
        return Configuration.of(execution, session);
    }

    private void publish(ResultProperties outcome) {
        if (project != null) {
            outcome.properties().forEach(project.getProperties()::setProperty);
        }
    }
}
