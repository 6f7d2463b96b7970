package dev.gcscache.goals;

import dev.gcscache.files.Selection;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.Walker;
import dev.gcscache.inputs.InputHash;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Tells whether two builds had the same sources. It serves only a warning, so it may guess, and gives an empty text where it cannot tell. */
final class SourceStates {
    private static final int SHORT = 12;
    private static final int MAX_FILES = 30_000;

    /** A larger file counts by its size. */
    private static final int MAX_HASHED = 1 << 20;

    private static final Pattern NO_SOURCE =
            Pattern.compile("(?s)(.*/)?(\\.git|\\.idea|target|node_modules|[^/]*\\.md)");

    private final Map<Path, String> checkouts = new ConcurrentHashMap<>();

    /** Of the module's pom and those of its parents in the build. */
    String ofPoms(GoalSpec goal) {
        StringBuilder all = new StringBuilder();
        try {
            List<String> poms = List.of(
                    goal.items().texts("${project.file}").stream().findFirst().orElse("pom.xml"));
            for (String way = "project.parent"; !poms.isEmpty(); way += ".parent") {
                all.append(InputHash.of(goal.items().build().baseDir().resolve(poms.get(0))));
                poms = goal.items().texts("${" + way + ".file}");
            }
        } catch (IOException unreadable) {
            return "";
        }
        return NamedHashes.hash(all.toString()).substring(0, SHORT);
    }

    /** Of all that was in the checkout before the build. That may hold a password, so the hash is slow. */
    String ofCheckout(GoalSpec goal, GoalCache cache) {
        return checkouts.computeIfAbsent(goal.items().checkout().top(), top -> {
            ModuleLayout layout = goal.items().goal().layout();
            Selection sources = Selection.everything()
                    .without(NO_SOURCE.asMatchPredicate())
                    .withoutPaths(top, cache.privatePaths());
            SortedMap<String, Long> sizes = new TreeMap<>();
            SortedMap<String, String> hashes = new TreeMap<>();
            try {
                Walker.walk(top, sources, false, 0, (name, file, stat) -> {
                    if (sizes.size() > MAX_FILES) {
                        throw new IOException("too many files");
                    } else if (stat.kind() == TreeItem.Kind.FILE && !layout.isRecent(stat.changed())) {
                        sizes.put(name, stat.size());
                    }
                });
                for (Map.Entry<String, Long> file : sizes.entrySet()) {
                    hashes.put(
                            file.getKey(),
                            file.getValue() > MAX_HASHED
                                    ? file.getValue().toString()
                                    : InputHash.of(FileNames.resolve(top, file.getKey())));
                }
            } catch (IOException unknown) {
                return "";
            }
            return cache.slowHashes
                    .of(cache.request.app() + " sources", NamedHashes.ofFiles(hashes))
                    .substring(0, SHORT);
        });
    }
}
