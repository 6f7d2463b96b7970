package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.ThisPlugin;
import org.apache.maven.execution.MavenSession;

/** Lets {@code mvn gcs-cache:doctor} find the plugin where only .mvn/extensions.xml names it. */
final class ShortGoals {
    private static final String PREFIX = "gcs-cache:";

    private ShortGoals() {}

    static void spellOut(MavenSession session) {
        if (session.getGoals().stream().anyMatch(goal -> goal.startsWith(PREFIX))) {
            ThisPlugin.version()
                    .ifPresent(version -> session.getRequest()
                            .setGoals(session.getGoals().stream()
                                    .map(goal -> goal.replaceFirst(
                                            "^" + PREFIX + "(?=[^:]+$)", ThisPlugin.KEY + ":" + version + ":"))
                                    .toList()));
        }
    }
}
