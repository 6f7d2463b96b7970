package dev.gcscache.goals.inputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The entries of the tests' class path whose content is not settled: the module's own, those of other modules, and
 * snapshots. They count file by file, as the tests ask for them.
 *
 * @param byName in the order of the class path. A name has no version
 * @param settled the coordinates of the others
 */
public record WatchedEntries(Map<String, Path> byName, Map<String, String> settled, List<String> order) {
    public static WatchedEntries of(RuleItems items) {
        WatchedEntries entries = new WatchedEntries(new LinkedHashMap<>(), new LinkedHashMap<>(), new ArrayList<>());
        Path module = items.build().baseDir();
        String version = String.join("", items.texts("${project.version}"));
        for (String text : items.texts(Role.RUNTIME_CLASS_PATH)) {
            if (text.endsWith("*")) {
                items.refuse(Obstacle.Kind.CONDITION, "its class path has a pattern");
            }
            LocalPaths.tryResolve(module, text)
                    .ifPresent(path ->
                            entries.add(LocalPaths.relative(module, path).replace("-" + version + ".", "."), path));
        }
        for (ArtifactFingerprint artifact : items.goal().dependencies()) {
            String name = artifact.coordinates().replaceFirst("(:jar)?:[^:]*$", "");
            if (artifact.isSettled(items.build().repository())) {
                entries.settled.put(name, artifact.coordinates());
                entries.order.add(name);
            } else {
                entries.add(name, requireNonNull(artifact.file()));
            }
        }
        return entries;
    }

    /** Each with its letter for {@link Event#WATCHED}. */
    public Map<Path, Character> letters() {
        Map<Path, Character> letters = new LinkedHashMap<>();
        byName.values().forEach(entry -> letters.put(entry, Event.ENTRY));
        return letters;
    }

    private void add(String name, Path entry) {
        if (!byName.containsValue(entry)) {
            byName.put(name, entry);
            order.add(name);
        }
    }
}
