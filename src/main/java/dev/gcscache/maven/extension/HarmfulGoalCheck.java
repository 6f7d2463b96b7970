package dev.gcscache.maven.extension;

import static dev.gcscache.settings.Options.PREFIX;

import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.Configuration;
import dev.gcscache.settings.Options;
import dev.gcscache.text.ConfigException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.project.MavenProject;

/** Stops a typed goal that deletes or grants when the command line does not say what it would do. */
record HarmfulGoalCheck(MojoContext maven) {
    static final Set<String> HARMFUL = Set.of("prune", "grant", "revoke", "iam-set");

    private static final List<String> NARROWING =
            List.of("dryRun", "app", "branch", "cacheName", "expires", "access", "object", "recursive", "allVersions");

    void check(Options options, Reporter reporter) {
        String goal = maven.execution().getGoal();
        if (HARMFUL.contains(goal) && !goal.equals("prune")) {
            checkObjects(goal, options);
        }
        if (!HARMFUL.contains(goal) || !"default-cli".equals(maven.execution().getExecutionId())) {
            return;
        }
        for (String name : NARROWING) {
            if (!maven.execution().getMojoDescriptor().getParameterMap().containsKey(name)
                    || options.text(name) != null) {
                continue;
            }
            if (isTyped(name)) {
                throw new ConfigException("-D" + name + " means nothing to " + goal + ". Write -D" + PREFIX + name
                        + ". Nothing was changed.");
            } else if (isTyped(PREFIX + name)) {
                reporter.warn("-D" + PREFIX + name + " is blank, so it does not narrow " + goal + ".");
            }
        }
        if (goal.equals("prune")) {
            checkSelector(options);
        } else if (options.list("members").isEmpty()
                && !options.list("bindings").isEmpty()) {
            checkBindings(options);
        }
    }

    /** Elsewhere a blank value is "not set", but here that would turn a goal from an object to the bucket. */
    private void checkObjects(String goal, Options options) {
        for (String name : List.of("object", "recursive")) {
            if (options.text(name) == null
                    && (name.equals("object") || options.text("object") == null)
                    && isGiven(name)) {
                throw new ConfigException(name + " is blank, so " + goal
                        + " would apply to the whole bucket. Give it a value, or leave it out. Nothing was changed.");
            }
        }
    }

    private boolean isGiven(String parameter) {
        MavenProject project = maven.project();

        return isTyped(PREFIX + parameter)
                || System.getenv(Options.variable(parameter)) != null
                || (project != null
                        && (project.getProperties().containsKey(PREFIX + parameter)
                                || Configuration.inPom(
                                                project, maven.execution().getExecutionId(), maven.session())
                                        .names()
                                        .contains(parameter)));
    }

    private boolean isTyped(String property) {
        return maven.session().getUserProperties().containsKey(property);
    }

    /** The pom names a branch or a cache for the goals that fill it, which is no wish to delete it. */
    private void checkSelector(Options options) {
        List<String> names = Stream.of("branch", "cacheName")
                .filter(name -> options.text(name) != null)
                .toList();
        boolean typed = names.stream().anyMatch(name -> isTyped(PREFIX + name));
        if (!names.isEmpty() && !typed && options.text("olderThan") == null && options.text("maxTotalSize") == null) {
            throw new ConfigException(
                    "prune needs a selector, and the pom's " + names.get(0) + " alone is not one. Add -D" + PREFIX
                            + names.get(0) + " with the same value, or set olderThan or maxTotalSize.");
        }
    }

    private void checkBindings(Options options) {
        for (String name : List.of("app", "branch")) {
            if (isTyped(PREFIX + name) && options.text(name) != null) {
                throw new ConfigException("bindings apply to the whole bucket or to object, whatever " + name
                        + " is. Set members and access instead, or remove " + name + ".");
            }
        }
    }
}
