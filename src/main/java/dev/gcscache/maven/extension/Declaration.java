package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.settings.Options;
import dev.gcscache.text.ConfigException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;

/** An execution of {@code cached-fs} that has {@code cacheableExecutions}. */
public record Declaration(MavenProject project, Plugin plugin, PluginExecution execution, List<ExecutionName> names) {

    private static final Set<String> WORK = Set.of("cacheableExecutions", "cacheableCommand");

    /** An execution that a name stands for. */
    public record Covered(Plugin plugin, PluginExecution execution) {
        static String key(Plugin plugin, String id) {
            return plugin.getKey() + "@" + id;
        }

        String key() {
            return key(plugin, execution.getId());
        }

        @Override
        public String toString() {
            return ExecutionName.usualPrefix(plugin) + "@" + execution.getId();
        }
    }

    public static List<Declaration> in(MavenProject project, MavenSession session) {
        List<Declaration> found = new ArrayList<>();
        for (PluginExecution execution : ThisPlugin.executionsIn(project)) {
            Options options =
                    Configuration.inPom(project, execution.getId(), session).options(WORK);
            List<String> items = options.list("cacheableExecutions");
            if (execution.getGoals().contains(ThisPlugin.CACHED)
                    && !"none".equals(execution.getPhase())
                    && !items.isEmpty()) {
                if (!options.list("cacheableCommand").isEmpty()) {
                    throw new ConfigException(
                            "The execution " + execution.getId()
                                    + " has both cacheableCommand and cacheableExecutions. Keep one, and give the other an execution of its own.");
                }
                found.add(new Declaration(
                        project,
                        project.getPlugin(ThisPlugin.KEY),
                        execution,
                        items.stream().map(ExecutionName::parse).toList()));
            }
        }
        return found;
    }

    /** In the order of the pom. */
    public List<Covered> covered(PluginCatalog catalog) {
        Set<String> keys = names.stream()
                .flatMap(name -> covered(name, catalog).stream())
                .map(Covered::key)
                .collect(Collectors.toSet());
        return executions().filter(covered -> keys.contains(covered.key())).toList();
    }

    List<Covered> covered(ExecutionName name, PluginCatalog catalog) {
        boolean usual = project.getBuildPlugins().stream().anyMatch(name::means);
        return executions()
                .filter(other -> name.means(other.execution)
                        && (usual ? name.means(other.plugin) : catalog.hasPrefix(other.plugin, name.plugin(), project)))
                .toList();
    }

    /** Those of all other plugins. */
    Stream<Covered> executions() {
        return project.getBuildPlugins().stream()
                .filter(other -> !other.getKey().equals(ThisPlugin.KEY))
                .flatMap(other -> other.getExecutions().stream()
                        .filter(one -> !one.getGoals().isEmpty())
                        .map(one -> new Covered(other, one)));
    }
}
