package dev.gcscache.maven.model;

import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.util.List;
import java.util.Objects;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.InvalidPluginDescriptorException;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.PluginDescriptorParsingException;
import org.apache.maven.plugin.PluginManagerException;
import org.apache.maven.plugin.PluginNotFoundException;
import org.apache.maven.plugin.PluginResolutionException;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugin.descriptor.Parameter;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** Asks Maven about plugins. That downloads a plugin's jar, but not its dependencies. */
public record PluginCatalog(MavenSession session, BuildPluginManager manager) {
    public boolean hasPrefix(Plugin plugin, String prefix, MavenProject project) {
        try {
            // Maven's own plugins have the usual prefix, and are not worth a download.
            return !plugin.getGroupId().equals("org.apache.maven.plugins")
                    && prefix.equals(describe(plugin, project).getGoalPrefix());
        } catch (CacheException builtLater) {
            return false;
        }
    }

    private PluginDescriptor describe(Plugin plugin, MavenProject project) {
        try {
            return manager.loadPlugin(plugin, project.getRemotePluginRepositories(), session.getRepositorySession());
        } catch (PluginNotFoundException
                | PluginResolutionException
                | PluginDescriptorParsingException
                | InvalidPluginDescriptorException e) {
            throw new CacheException(
                    "Cannot load " + plugin.getId() + ": " + CacheException.reason(e) + ". Check its coordinates.", e);
        }
    }

    /** Empty for a goal that is bound to none, and where Maven must not be asked before the build has started. */
    public String phase(Plugin plugin, PluginExecution execution, String goal, MavenProject project) {
        if (execution.getPhase() != null) {
            return execution.getPhase();
        } else if (plugin.getVersion() == null
                || session.getProjects().stream()
                        .anyMatch(module -> SessionState.idOf(module).equals(plugin.getKey()))) {
            // Maven has yet to choose the version, or would remember the descriptor of a module from an earlier build.
            return "";
        }
        MojoDescriptor descriptor = describe(plugin, project).getMojo(goal);
        return descriptor == null ? "" : Objects.toString(descriptor.getPhase(), "");
    }

    /** A goal of an execution, configured as Maven will configure it when its turn comes. */
    public MojoExecution plan(Plugin plugin, PluginExecution execution, String goal, MavenProject project) {
        MojoDescriptor descriptor = describe(plugin, project).getMojo(goal);
        if (descriptor == null) {
            throw new ConfigException(
                    plugin.getId() + " has no goal " + goal + ". Correct the execution " + execution.getId() + ".");
        }
        Xpp3Dom written = execution.getConfiguration() instanceof Xpp3Dom dom ? dom : new Xpp3Dom("configuration");
        Xpp3Dom configuration = new Xpp3Dom("configuration");
        for (Parameter parameter : Objects.requireNonNullElse(descriptor.getParameters(), List.<Parameter>of())) {
            Xpp3Dom given = written.getChild(parameter.getName());
            given = given == null && parameter.getAlias() != null ? written.getChild(parameter.getAlias()) : given;
            Xpp3Dom merged = Xpp3Dom.mergeXpp3Dom(
                    given == null ? null : new Xpp3Dom(given, parameter.getName()),
                    fallback(descriptor, parameter.getName()),
                    true);
            if (merged != null) {
                configuration.addChild(merged);
            }
        }
        MojoExecution planned = new MojoExecution(descriptor, execution.getId());
        planned.setConfiguration(configuration);
        planned.setLifecyclePhase(execution.getPhase() == null ? descriptor.getPhase() : execution.getPhase());
        return planned;
    }

    /** The parameter's property and its default. */
    private static @Nullable Xpp3Dom fallback(MojoDescriptor descriptor, String name) {
        PlexusConfiguration declared = descriptor.getMojoConfiguration().getChild(name, false);
        String value = declared == null ? null : declared.getValue(null);
        String byDefault = declared == null ? null : declared.getAttribute(ParameterValues.DEFAULT, null);
        if (value == null && byDefault == null) {
            return null;
        }
        Xpp3Dom element = new Xpp3Dom(name);
        element.setValue(value);
        if (byDefault != null) {
            element.setAttribute(ParameterValues.DEFAULT, byDefault);
        }
        return element;
    }

    /** The plugin with all that it runs on. This does download them. */
    public List<Artifact> classPath(PluginDescriptor plugin) {
        realm(plugin);
        return plugin.getArtifacts();
    }

    /** What loads its classes. This too downloads them. */
    public ClassLoader realm(PluginDescriptor plugin) {
        try {
            return manager.getPluginRealm(session, plugin);
        } catch (PluginResolutionException | PluginManagerException e) {
            throw new CacheException(
                    "Cannot load " + plugin.getId() + ": " + CacheException.reason(e) + ". Check its dependencies.", e);
        }
    }

    /** What the log calls the goal's plugin. */
    public static String prefix(MojoExecution goal) {
        return Objects.toString(goal.getMojoDescriptor().getPluginDescriptor().getGoalPrefix(), goal.getArtifactId());
    }

    public static List<String> parameters(MojoExecution goal) {
        return Objects.requireNonNullElse(goal.getMojoDescriptor().getParameters(), List.<Parameter>of()).stream()
                .map(Parameter::getName)
                .toList();
    }
}
