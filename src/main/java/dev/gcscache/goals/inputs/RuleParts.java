package dev.gcscache.goals.inputs;

import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.PathPattern;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Adds to a key what every rule declares: the plugin, its parameters, and the files that the rule names. */
record RuleParts(RuleItems items, KeyParts parts) {
    private static final Set<Role> PLACING = Set.of(
            Role.INPUTS,
            Role.COMPILE_CLASS_PATH,
            Role.RUNTIME_CLASS_PATH,
            Role.OUTPUTS,
            Role.SIDE_OUTPUTS,
            Role.REWRITES,
            Role.STATE,
            Role.SCRATCH,
            Role.IGNORE,
            Role.VALUES);

    void add() throws IOException {
        parts.add("the goal", items.goal().module() + " " + items.goal().id());
        parts.add("the plugin", items.goal().plugin());
        // A rule decides whether a run is stored, and what counts of it.
        items.rule().items().stream()
                .map(item -> item.role().field() + " " + item.text())
                .distinct()
                .sorted()
                .forEach(item -> parts.add("its rule", item));
        parts.add("the outputs", parts.outputs.areas().results().toString());
        for (String item : items.rule().texts(Role.INPUTS)) {
            for (String text : items.paths(item)) {
                PathPattern place = items.path(text).orElse(null);
                // A folder without files changes nothing, and a root that the goal adds itself is there only the second
                // time.
                if ((place != null && parts.addFiles(place))
                        || !text.matches("(?s)([/\\\\]|[A-Za-z]:[/\\\\]|file:).*")) {
                    parts.add("the paths in " + item, text);
                }
            }
        }
        for (String item : items.rule().texts(Role.VALUES)) {
            parts.add(item, items.texts(item).toString());
        }
        unplaced().forEach((name, parameter) -> {
            boolean isResolved = items.rule().texts(Role.ARTIFACTS).contains(name);
            // A module of this build counts by its content, whatever its version.
            parameter
                    .values()
                    .forEach(value -> parts.add(
                            name,
                            value.way() + "\0" + (isResolved && value.way().endsWith("/version") ? "" : value.text())));
        });
        new ClassPathParts(items, parts).addArtifacts();
    }

    /** The parameters of which the rule does not say what they are. */
    Map<String, GoalHost.Parameter> unplaced() {
        Map<String, GoalHost.Parameter> all = new TreeMap<>(items.goal().parameters());
        all.keySet().removeAll(items.parametersIn(PLACING));
        return all;
    }
}
