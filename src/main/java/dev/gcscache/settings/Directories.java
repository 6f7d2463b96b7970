package dev.gcscache.settings;

import static java.util.Objects.requireNonNull;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.PathPattern;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;

/** Reads the {@code directories} parameter. */
final class Directories {
    private Directories() {}

    static List<Directory> parse(List<String> items, Build build) {
        List<Directory> directories = new ArrayList<>();
        for (String item : items) {
            Directory directory = parse(item, build);
            for (Directory other : directories) {
                if (LocalPaths.holds(other.name(), directory.name())
                        || LocalPaths.holds(directory.name(), other.name())) {
                    throw ConfigException.invalid(
                            "directories",
                            item,
                            other.name().equals(directory.name())
                                    ? "repeats the name " + other.name() + ". Give each its own, as in name:path."
                                    : "overlaps " + other.name()
                                            + ". List the outer directory alone, or give them unrelated names.");
                }
            }
            directories.add(directory);
        }
        return joinUnderPatterns(directories);
    }

    private static Directory parse(String item, Build build) {
        boolean drive =
                item.matches(build.environment().isWindows() ? "(?s)[A-Za-z]:[\\\\/].*" : "(?s)[A-Za-z]:\\\\.*");
        int colon = drive ? -1 : item.indexOf(':');
        String text = item.substring(colon + 1).strip();
        if (colon == 0 || text.isEmpty()) {
            throw ConfigException.invalid(
                    "directories", item, "lacks a name or a path. Write name:path, or the path alone.");
        }
        PathPattern split = PathPattern.of("directories", text, build);
        Path path = split.start();
        String way = LocalPaths.relative(build.baseDir(), path);
        String name = colon > 0 ? Text.stripSlashes(item.substring(0, colon).strip()) : nameOf(split, way, build);
        String problem = ObjectNames.problem(name);
        if (split.rest() != null && !LocalPaths.isPlain(split.rest())) {
            throw ConfigException.invalid(
                    "directories", item, "has a '.' or '..' after a wildcard. Write it like packages/*/node_modules.");
        } else if (problem != null) {
            throw ConfigException.invalid(
                    "directories", item, "gives a name that " + problem + ". Name it yourself, as in name:path.");
        } else if (name.equals(Coordinates.ALL) && (!way.isEmpty() || split.rest() != null)) {
            throw ConfigException.invalid(
                    "directories", item, "uses the name that stands for the whole module. Choose another.");
        }
        return new Directory(
                name,
                path,
                way.isEmpty() ? Directory.MODULE : way,
                split.rest() == null ? List.of() : List.of(split.rest()));
    }

    private static String nameOf(PathPattern item, String way, Build build) {
        Path path = item.start();
        String start = path.startsWith(build.baseDir())
                ? way
                : FileNames.toText(Objects.requireNonNullElse(path.getFileName(), path));
        if (item.rest() != null) {
            return LocalPaths.child(start, item.rest().replaceAll("[*?]", "_"));
        }
        return start.isEmpty() ? Coordinates.ALL : start;
    }

    /** A restore holds the directory in which a pattern starts, so all items in that directory become one. */
    private static List<Directory> joinUnderPatterns(List<Directory> items) {
        List<Directory> joined = new ArrayList<>(items);
        List<Directory> outermostFirst = items.stream()
                .filter(item -> !item.patterns().isEmpty())
                .sorted(Comparator.comparing(Directory::path).thenComparing(Directory::name))
                .toList();
        for (Directory outer : outermostFirst) {
            if (joined.contains(outer)) {
                List<Directory> inner = joined.stream()
                        .filter(item -> item.path().startsWith(outer.path())
                                && !(item.patterns().isEmpty() && item.path().equals(outer.path())))
                        .toList();
                SortedSet<String> patterns = new TreeSet<>();
                for (Directory item : inner) {
                    String way = requireNonNull(LocalPaths.below(outer.path(), item.path()));
                    item.patterns().forEach(pattern -> patterns.add(LocalPaths.child(way, pattern)));
                    if (item.patterns().isEmpty()) {
                        patterns.add(way);
                    }
                }
                joined.removeIf(item -> inner.contains(item) && !item.equals(outer));
                joined.set(
                        joined.indexOf(outer),
                        new Directory(outer.name(), outer.path(), outer.way(), List.copyOf(patterns)));
            }
        }
        return List.copyOf(joined);
    }
}
