package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.ThisPlugin;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/** Lets {@code mvn gcs-cache:doctor} find the plugin where only .mvn/extensions.xml names it. */
final class ShortGoals {
    private static final String PREFIX = "gcs-cache:";

    private ShortGoals() {}

    static void spellOut(MavenSession session) {
        if (session.getGoals().stream().anyMatch(goal -> goal.startsWith(PREFIX))
                && session.getProjects().stream().noneMatch(ShortGoals::namesPlugin)) {
            ThisPlugin.version()
                    .ifPresent(version -> session.getRequest()
                            .setGoals(session.getGoals().stream()
                                    .map(goal -> goal.matches(PREFIX + "[^:]+")
                                            ? ThisPlugin.KEY + ":" + version + ":" + goal.substring(PREFIX.length())
                                            : goal)
                                    .toList()));
        }
    }

    /** The pom's version then holds. */
    private static boolean namesPlugin(MavenProject project) {
        return project.getPlugin(ThisPlugin.KEY) != null
                || (project.getPluginManagement() != null
                        && project.getPluginManagement().getPluginsAsMap().containsKey(ThisPlugin.KEY));
    }
}
