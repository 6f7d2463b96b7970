package dev.gcscache.goals.rules;

import static java.util.Objects.requireNonNull;

import dev.gcscache.text.Suggestions;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A user's rule that fits no execution.
 *
 * @param instead turns off what it was probably meant for
 */
public record Misfit(String message, RuleFile.@Nullable Scoped instead) {
    private static final Rule OFF = new Rule(false, false, List.of(), List.of());

    /** What the poms say of a plugin, in any module and profile. */
    public record Plugin(SortedSet<String> goals, SortedSet<String> executions) {}

    /** {@code builtIn} gives the goals that have a built-in rule. Those may be forked or typed without a word in a pom. */
    static Optional<Misfit> of(
            RuleFile.Scoped rule, Map<String, Plugin> plugins, Function<String, List<String>> builtIn) {
        String key = plugins.keySet().stream().filter(rule::means).findFirst().orElse(null);
        if (key == null) {
            Optional<String> meant = nearestPlugin(rule.plugin(), plugins.keySet());
            return Optional.of(of(
                    rule,
                    "no pom names the plugin " + Text.quote(rule.plugin()),
                    meant,
                    "Name the plugin under pluginManagement, or delete the rule",
                    name -> new RuleFile.Scoped(name, rule.goals(), rule.execution(), OFF, false, rule.place())));
        }
        Plugin plugin = requireNonNull(plugins.get(key));
        SortedSet<String> goals = new TreeSet<>(plugin.goals);
        goals.addAll(builtIn.apply(key));
        for (String goal : goals.isEmpty() ? List.<String>of() : rule.goals()) {
            if (!goals.contains(goal)) {
                return Optional.of(of(
                        rule,
                        "no pom runs the goal " + Text.quote(goal) + " of " + rule.plugin(),
                        Suggestions.closest(goal.replaceFirst(".*:", ""), goals),
                        "Its goals are " + String.join(", ", goals),
                        name -> new RuleFile.Scoped(key, List.of(name), rule.execution(), OFF, false, rule.place())));
            }
        }
        String id = rule.execution();
        if (id == null || id.equals("default-cli") || plugin.executions.contains(id) || isForked(id, plugin, goals)) {
            return Optional.empty();
        }
        return Optional.of(of(
                rule,
                rule.plugin() + " has no execution " + Text.quote(id),
                Suggestions.closest(id, plugin.executions)
                        .or(() -> Suggestions.closest("default-" + id, plugin.executions)),
                "Its executions are " + String.join(", ", plugin.executions),
                name -> new RuleFile.Scoped(key, rule.goals(), name, OFF, false, rule.place())));
    }

    /** A goal that another one forks has its own name for an id. */
    private static boolean isForked(String id, Plugin plugin, Set<String> goals) {
        return goals.contains(id) && !plugin.goals.contains(id);
    }

    /** People write a plugin's prefix, as they do on the command line, or the wrong groupId. */
    private static Optional<String> nearestPlugin(String given, Set<String> keys) {
        Map<String, String> byPrefix = new TreeMap<>();
        keys.forEach(key -> byPrefix.put(prefix(key), given.contains(":") ? key : key.replaceFirst(".*:", "")));
        return Suggestions.closest(prefix(given), byPrefix.keySet()).map(byPrefix::get);
    }

    private static String prefix(String plugin) {
        return plugin.replaceAll("(?i).*:|maven-|-?plugin$", "");
    }

    private static Misfit of(
            RuleFile.Scoped rule,
            String problem,
            Optional<String> meant,
            String otherwise,
            Function<String, RuleFile.Scoped> instead) {
        return new Misfit(
                rule.place() + ": the rule fits no execution, because " + problem + ". "
                        + meant.map(name -> "Write " + name + ". Until then, that is not cached")
                                .orElse(otherwise)
                        + ".",
                meant.map(instead).orElse(null));
    }
}
