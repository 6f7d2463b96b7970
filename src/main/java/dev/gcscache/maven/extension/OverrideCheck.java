package dev.gcscache.maven.extension;

import static dev.gcscache.settings.Options.PREFIX;

import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.settings.Options;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;

/** Maven lets the pom's configuration outrank the command line in silence. This says so, and stops a goal that would do harm. */
record OverrideCheck(MojoContext maven) {

    void check(Options options, Reporter reporter) {
        String goal = maven.execution().getGoal();
        for (String parameter : new TreeSet<>(
                maven.execution().getMojoDescriptor().getParameterMap().keySet())) {
            if (isOutranked(parameter, options)) {
                // No values: one may be a secret.
                String message = "-D" + PREFIX + parameter + " is overridden by <" + parameter
                        + "> in the plugin's <configuration>. Move the pom's value to <properties>, as <" + PREFIX
                        + parameter + ">.";
                if (HarmfulGoalCheck.HARMFUL.contains(goal)) {
                    throw new ConfigException(message + " Nothing was changed.");
                }
                reporter.warn(message);
            }
        }
    }

    private boolean isOutranked(String parameter, Options options) {
        if (!maven.session().getUserProperties().containsKey(PREFIX + parameter)) {
            return false;
        }
        String typed = Objects.toString(maven.configuration().text("${" + PREFIX + parameter + "}"), "");
        List<String> used = options.list(parameter);
        // A blank value is not set, so the environment may have filled it.
        boolean fromEnvironment = typed.isBlank() && MavenBuild.environment().get(Options.variable(parameter)) != null;
        return !fromEnvironment
                && !used.equals(List.of(typed.strip()))
                && !used.equals(
                        new Options().setAll(parameter, Text.split(typed, ',')).list(parameter));
    }
}
