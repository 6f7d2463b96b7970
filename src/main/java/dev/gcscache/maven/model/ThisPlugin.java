package dev.gcscache.maven.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.classworlds.realm.ClassRealm;

/** This plugin, as poms and command lines name it. */
public final class ThisPlugin {
    public static final String KEY = "dev.gcscache:gcs-cache-maven-plugin";
    public static final String CACHED = "cached-fs";

    /** The goals that work on a cache of directories. */
    public static final Set<String> CACHE_GOALS = Set.of(CACHED, "load-fs", "store-fs", "fs-exists");

    /** One of its goals on the command line: the name, and perhaps an execution's id. */
    public static final Pattern TYPED =
            Pattern.compile("(?:gcs-cache|dev\\.gcscache:gcs-cache-maven-plugin(?::[^:]+)?):([a-z-]+)(?:@(.+))?");

    private ThisPlugin() {}

    public static List<PluginExecution> executionsIn(MavenProject project) {
        Plugin plugin = project.getPlugin(KEY);
        return plugin == null ? List.of() : plugin.getExecutions();
    }

    /** That of these classes, if Maven can resolve it as a plugin too, as it cannot for a jar in lib/ext. */
    public static Optional<String> version() {
        Matcher id = Pattern.compile("coreExtension>" + Pattern.quote(KEY) + ":(.+)")
                .matcher(ThisPlugin.class.getClassLoader() instanceof ClassRealm realm ? realm.getId() : "");
        return id.matches() ? Optional.of(id.group(1)) : Optional.empty();
    }

    /** Whether these classes are a core extension's, which the goals of a pom do not share. */
    public static boolean isCoreExtension() {
        return ThisPlugin.class.getClassLoader() instanceof ClassRealm realm
                && !realm.getId().matches("(extension|plugin)>.*");
    }

    /** Such goals download nothing, and their {@code branch} means something else, such as a pattern to prune. */
    public static boolean isUpkeep(List<String> goals) {
        return !goals.isEmpty()
                && goals.stream()
                        .map(TYPED::matcher)
                        .allMatch(typed -> typed.matches() && !CACHE_GOALS.contains(typed.group(1)));
    }
}
