package dev.gcscache.files;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The directories and files below a root that the patterns of {@code directories} stand for. */
public final class Matches {
    private final Patterns patterns;

    public Matches(List<String> patterns) {
        this.patterns = new Patterns("directories", patterns);
    }

    /** The path below the outermost match that holds it: empty for the match itself, and null outside all of them. */
    public @Nullable String inside(String path) {
        for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            if (patterns.matches(path.substring(0, slash))) {
                return path.substring(slash + 1);
            }
        }
        return !path.isEmpty() && patterns.matches(path) ? "" : null;
    }

    boolean mayLieBelow(String directory) {
        return patterns.mayMatchBelow(directory);
    }

    /** Whether a pattern is nothing but wildcards, and so may take all that the root holds. */
    public boolean areIndiscriminate() {
        return patterns.written().stream().anyMatch(pattern -> pattern.matches("[*?/]*"));
    }
}
