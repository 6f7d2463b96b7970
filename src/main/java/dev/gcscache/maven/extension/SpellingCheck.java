package dev.gcscache.maven.extension;

import static dev.gcscache.settings.Options.PREFIX;

import dev.gcscache.maven.model.Configuration;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.settings.GoalSettings;
import dev.gcscache.settings.Options;
import dev.gcscache.settings.RepositorySettings;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Suggestions;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.project.MavenProject;

/** Catches the mistakes that Maven passes over in silence, and that would make a goal use another cache than was meant. */
final class SpellingCheck {

    private static final Pattern RESULT = Pattern.compile("gcs-cache\\..+\\.(hit|checksum|branch)");
    /** Maven reads an unresolved expression as "not set", which for these means another cache. */
    private static final Set<String> CHOOSING = Set.of(
            "bucketUrl",
            "app",
            "branch",
            "cacheName",
            "directories",
            "includes",
            "excludes",
            "checksumFile",
            "checksumFiles",
            "checksumExcludes",
            "checksumValue",
            "cacheableExecutions",
            "fallbackBranches",
            "rootDir",
            "members",
            "bindings",
            "object",
            "recursive",
            "expires",
            "olderThan",
            "maxTotalSize");

    private final MojoContext maven;
    private final MojoDescriptor goal;
    private final SortedSet<String> parameters = new TreeSet<>();

    SpellingCheck(MojoContext maven) {
        this.maven = maven;
        this.goal = maven.execution().getMojoDescriptor();
        for (MojoDescriptor mojo : goal.getPluginDescriptor().getMojos()) {
            mojo.getParameters().stream()
                    .filter(parameter -> parameter.isEditable())
                    .forEach(parameter -> parameters.add(parameter.getName()));
        }
    }

    void check(Options options) {
        MavenBuild.checkConfigFile(maven.session());
        maven.session().getUserProperties().stringPropertyNames().forEach(name -> checkProperty(name, true));
        MavenProject project = maven.project();
        if (project != null) {
            project.getProperties().stringPropertyNames().forEach(name -> checkProperty(name, false));
            // No execution has an empty id, so that stands for the plugin's own configuration.
            Stream.concat(
                            Stream.of(""),
                            ThisPlugin.executionsIn(project).stream().map(PluginExecution::getId))
                    .flatMap(id -> Configuration.inPom(project, id, maven.session()).names().stream())
                    .forEach(this::checkElement);
        }
        for (String parameter : parameters) {
            // A command's ${...} is the shell's.
            if (!parameter.equals("cacheableCommand")) {
                checkResolved(parameter, options);
            }
        }
    }

    private void checkProperty(String name, boolean typed) {
        Matcher prefix = Pattern.compile("(?i)gcs[-._]?cache[-._](.+)").matcher(name);
        if (!prefix.matches()) {
            if (typed) {
                checkBareFlag(name);
            }
            return;
        }
        String rest = prefix.group(1);
        if ((name.startsWith(PREFIX)
                        && (parameters.contains(rest)
                                || RepositorySettings.NAMES.contains(rest)
                                || GoalSettings.NAMES.contains(rest)))
                || RESULT.matcher(name).matches()) {
            return;
        }
        Optional<String> meant = Suggestions.closest(rest, parameters);
        // Other names are the user's own, such as gcs-cache.version.
        if (meant.isPresent()) {
            throw new ConfigException(
                    "The property " + name + " is not one of this plugin's. Write " + PREFIX + meant.get() + ".");
        } else if (typed && name.startsWith(PREFIX) && !rest.endsWith("version") && !isUsedByPom(name)) {
            throw new ConfigException(
                    "The property " + name + " is not one of this plugin's. mvn gcs-cache:help -Ddetail lists them.");
        }
    }

    /** A flag of the npm tool without our prefix, such as {@code -Dbucket-url}, that nothing else can be meant for. */
    private void checkBareFlag(String name) {
        Stream.of(
                        "bucketUrl",
                        "cacheName",
                        "checksumFile",
                        "checksumValue",
                        "cacheableCommand",
                        "skipCompress",
                        "onInexistantCache",
                        "keyConfigFile",
                        "keyConfigUrl")
                .filter(parameter -> parameter.equalsIgnoreCase(name.replace("-", "")) && !isUsedByPom(name))
                .findFirst()
                .ifPresent(parameter -> {
                    throw new ConfigException(
                            "The property " + name + " lacks the plugin's prefix. Write -D" + PREFIX + parameter + ".");
                });
    }

    private boolean isUsedByPom(String property) {
        for (MavenProject module :
                Objects.requireNonNullElse(maven.session().getAllProjects(), List.<MavenProject>of())) {
            for (MavenProject pom = module; pom != null && pom.getFile() != null; pom = pom.getParent()) {
                try {
                    if (Text.decode(Files.readAllBytes(pom.getFile().toPath())).contains(property)) {
                        return true;
                    }
                } catch (IOException unreadable) {
                    return true;
                }
            }
        }
        // A parent from a repository has no file to look into.
        MavenProject project = maven.project();
        return project != null
                && project.getParent() != null
                && project.getParent().getFile() == null;
    }

    private void checkElement(String name) {
        if (!parameters.contains(name)) {
            throw new ConfigException("<" + name + "> is not a parameter of this plugin. "
                    + Suggestions.closest(name, parameters)
                            .map(meant -> "Write <" + meant + ">.")
                            .orElse("mvn gcs-cache:help -Ddetail lists them."));
        }
    }

    private void checkResolved(String parameter, Options options) {
        List<String> values = new ArrayList<>(options.list(parameter));
        if (CHOOSING.contains(parameter) && goal.getParameterMap().containsKey(parameter)) {
            maven.configuration().undefinedIn(parameter).ifPresent(values::add);
            if (values.isEmpty()) {
                values.add(maven.session().getUserProperties().getProperty(PREFIX + parameter, ""));
            }
        }
        values.stream()
                .flatMap(value -> Configuration.expressionIn(value).stream())
                .findFirst()
                .ifPresent(expression -> {
                    throw new ConfigException(parameter + " uses " + expression
                            + ", which is not defined. Define it, or correct its name;"
                            + " an empty property in the pom stands for \"not set\".");
                });
    }
}
