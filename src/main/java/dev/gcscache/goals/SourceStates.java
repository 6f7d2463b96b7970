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
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells whether two builds had the same sources. Only a warning and the balance of shards depend on it, so it may guess, and gives an empty text where it cannot tell. */
final class SourceStates {
    private static final int SHORT = 12;
    private static final int MAX_FILES = 30_000;

    /** A larger file counts by its size. */
    private static final int MAX_HASHED = 1 << 20;

    private static final Pattern NO_SOURCE =
            Pattern.compile("(?s)(.*/)?(\\.git|\\.idea|target|node_modules|[^/]*\\.md)");

    private static final Pattern SOURCE = Pattern.compile("(?s)(.*/)?(src/.*|pom\\.xml)");

    private final Map<Path, String> checkouts = new ConcurrentHashMap<>();
    private final Map<Path, String> sources = new ConcurrentHashMap<>();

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

    /** Of all that was in the checkout before the build. */
    String ofCheckout(GoalSpec goal, GoalCache cache) {
        return checkouts.computeIfAbsent(
                goal.items().checkout().top(), top -> hash(top, goal, cache, name -> true, MAX_FILES));
    }

    /** Of the poms and the folders named src. A job of CI may leave files of its own elsewhere, such as its credentials. */
    String ofSources(Path project, GoalSpec goal, GoalCache cache) {
        return sources.computeIfAbsent(
                project, top -> hash(top, goal, cache, SOURCE.asMatchPredicate(), Integer.MAX_VALUE));
    }

    /** A file may hold a password, so the hash is slow. */
    private static String hash(Path top, GoalSpec goal, GoalCache cache, Predicate<String> wanted, int maxFiles) {
        ModuleLayout layout = goal.items().goal().layout();
        Selection sources =
                Selection.everything().without(NO_SOURCE.asMatchPredicate()).withoutPaths(top, cache.privatePaths());
        SortedMap<String, Long> sizes = new TreeMap<>();
        SortedMap<String, String> hashes = new TreeMap<>();
        try {
            Walker.walk(top, sources, false, 0, (name, file, stat) -> {
                if (sizes.size() > maxFiles) {
                    throw new IOException("too many files");
                } else if (stat.kind() == TreeItem.Kind.FILE && !layout.isRecent(stat.changed()) && wanted.test(name)) {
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
    }
}
