package dev.gcscache.inputs;

import dev.gcscache.files.Selection;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;

/** The parameter {@code checksumExcludes}: files that no key reads, by patterns relative to the module. */
final class ChecksumExcludes {
    private static final String PARAMETER = "checksumExcludes";

    private ChecksumExcludes() {}

    /** Tests absolute paths, whether their links are resolved or not. */
    static Predicate<Path> of(List<String> patterns, Build build) {
        Predicate<Path> excluded = file -> false;
        for (String pattern : patterns) {
            PathPattern split = PathPattern.of(PARAMETER, pattern.replace('\\', '/'), build);
            Selection selection = split.selection(PARAMETER, pattern);
            for (Path start : new HashSet<>(List.of(split.start(), Places.real(split.start())))) {
                excluded = excluded.or(file -> {
                    String below = LocalPaths.below(start, file);
                    return below != null && (below.isEmpty() ? split.rest() == null : selection.selects(below));
                });
            }
        }
        return excluded;
    }
}
