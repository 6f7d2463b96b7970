package dev.gcscache.inputs;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A directory or single file to cache, or whatever some patterns match below a directory.
 *
 * @param path absolute, with its symbolic links unresolved
 * @param way from the module to the path
 * @param patterns relative to the path; empty where it is cached itself
 */
public record Directory(String name, Path path, String way, List<String> patterns) {
    public static final String MODULE = ".";

    /** No path holds it, and a reader that knows no patterns does not restore to a path that does. */
    private static final String BEFORE_PATTERN = "//";

    /** The whole module. */
    public static Directory all(Path baseDir) {
        return new Directory(Coordinates.ALL, baseDir, MODULE, List.of());
    }

    /** Where a stored content was, if that is inside the module even after links are followed. */
    public static Optional<Directory> recorded(String name, String recorded, Path baseDir) throws IOException {
        List<String> parts = List.of(recorded.split(BEFORE_PATTERN, -1));
        String way = parts.get(0);
        List<String> patterns = parts.subList(1, parts.size());
        try {
            Path path = way.equals(MODULE)
                    ? baseDir
                    : FileNames.resolve(baseDir, way).normalize();
            boolean inside = (way.equals(MODULE) || LocalPaths.isPlain(way))
                    && patterns.stream()
                            .allMatch(pattern ->
                                    LocalPaths.isPlain(pattern.replace('\\', '/')) && !pattern.startsWith("%regex["))
                    && LocalPaths.real(path).startsWith(LocalPaths.real(baseDir));
            return inside ? Optional.of(new Directory(name, path, way, patterns)) : Optional.empty();
        } catch (IllegalArgumentException notAPath) {
            return Optional.empty();
        }
    }

    /** As the metadata has it. */
    public String recorded() {
        return patterns.isEmpty() ? way : way + patternText();
    }

    private String patternText() {
        return BEFORE_PATTERN + String.join(BEFORE_PATTERN, patterns);
    }

    /** Whether a content that was stored from that path holds the matches of the same patterns, or of none. */
    public boolean fits(String recorded) {
        int start = recorded.indexOf(BEFORE_PATTERN, 1);
        return start < 0 ? patterns.isEmpty() : recorded.substring(start).equals(patternText());
    }

    /** Tells directories apart. A record's own methods would do, but their first call takes tens of milliseconds. */
    public String key() {
        return name + ":" + recorded();
    }

    /** The name of its root in an archive, which the npm tool unpacks in the module's directory. */
    public String root() {
        return way.equals(MODULE) || (LocalPaths.isPlain(way) && !way.matches("[A-Za-z]:/.*")) ? way : name;
    }
}
