package dev.gcscache.maven.extension;

import dev.gcscache.text.ConfigException;
import java.util.List;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * An item of {@code cacheableExecutions}.
 *
 * @param plugin a goal prefix, an artifactId or {@code groupId:artifactId}
 * @param id null for all of the plugin's executions
 */
public record ExecutionName(String plugin, @Nullable String id) {
    static ExecutionName parse(String item) {
        int at = item.indexOf('@');
        ExecutionName name = at < 0
                ? new ExecutionName(item, null)
                : new ExecutionName(
                        item.substring(0, at).strip(), item.substring(at + 1).strip());
        if (name.plugin.isEmpty() || "".equals(name.id)) {
            throw ConfigException.invalid(
                    "cacheableExecutions",
                    item,
                    "lacks a plugin or an id. Write it like antlr4@parser, or antlr4 for all of its executions.");
        }
        return name;
    }

    /** The prefix that nearly every plugin has. */
    static String usualPrefix(Plugin plugin) {
        return PluginDescriptor.getGoalPrefixFromArtifactId(plugin.getArtifactId());
    }

    boolean means(Plugin other) {
        return List.of(other.getKey(), other.getArtifactId(), usualPrefix(other))
                .contains(plugin);
    }

    boolean means(PluginExecution execution) {
        return !execution.getGoals().isEmpty() && (id == null || id.equals(execution.getId()));
    }

    @Override
    public String toString() {
        return id == null ? plugin : plugin + "@" + id;
    }
}
