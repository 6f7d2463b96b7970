package dev.gcscache.files;

import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.ConfigException;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.codehaus.plexus.components.io.fileselectors.IncludeExcludeFileSelector;
import org.codehaus.plexus.util.SelectorUtils;
import org.jspecify.annotations.Nullable;

/** Maven-style patterns. One without wildcards that names a directory stands for everything below it too. */
public final class Patterns {
    private final List<String> written;

    /** Not left to the library, which takes their backslashes for separators. */
    private final List<Pattern> regexes = new ArrayList<>();

    /** Null without patterns, so that the library is loaded only where there are some. */
    private final @Nullable Selector any;

    private final @Nullable Selector subtrees;

    public Patterns(String parameter, List<String> patterns) {
        this.written = patterns;
        List<String> expanded = new ArrayList<>();
        for (String pattern : patterns) {
            String clean = pattern.replace('\\', '/').replaceFirst("^(\\./)+", "");
            if (!isRegex(pattern) && !LocalPaths.isPlain(clean.replaceFirst("/$", ""))) {
                throw ConfigException.invalid(
                        parameter,
                        pattern,
                        "is not relative to the cached directory. Write it like **/*.log or .cache/**.");
            }
            if (isRegex(pattern)) {
                regexes.add(compile(parameter, pattern));
            } else if (clean.endsWith("/")) {
                expanded.add(clean + "**");
            } else {
                expanded.add(hasWildcard(clean) ? clean : clean + "/**");
            }
        }
        this.any = selector(expanded);
        this.subtrees = selector(expanded.stream()
                .filter(pattern -> pattern.endsWith("/**") || pattern.equals("**"))
                .toList());
    }

    public static boolean hasWildcard(String pattern) {
        return pattern.contains("*") || pattern.contains("?");
    }

    private static boolean isRegex(String pattern) {
        return pattern.startsWith("%regex[") && pattern.endsWith("]");
    }

    private static Pattern compile(String parameter, String pattern) {
        try {
            return Pattern.compile(pattern.substring("%regex[".length(), pattern.length() - 1));
        } catch (PatternSyntaxException e) {
            throw ConfigException.invalid(
                    parameter, pattern, "is not a regular expression: " + e.getDescription() + ".");
        }
    }

    /** The patterns as the user gave them. */
    public List<String> written() {
        return written;
    }

    boolean isEmpty() {
        return written.isEmpty();
    }

    boolean matches(String path) {
        return (any != null && any.matches(path))
                || (!regexes.isEmpty()
                        && regexes.stream()
                                .anyMatch(regex -> regex.matcher(path).matches()));
    }

    boolean matchesAllBelow(String directory) {
        return subtrees != null && subtrees.matches(directory);
    }

    boolean mayMatchBelow(String directory) {
        return !regexes.isEmpty() || (any != null && any.mayMatchBelow(directory));
    }

    /** The path below the outermost match that holds it: empty for the match itself, and null outside all of them. */
    public @Nullable String inside(String path) {
        for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            if (matches(path.substring(0, slash))) {
                return path.substring(slash + 1);
            }
        }
        return !path.isEmpty() && matches(path) ? "" : null;
    }

    /** Whether a pattern is nothing but wildcards, and so may take all that the root holds. */
    public boolean areIndiscriminate() {
        return written.stream().anyMatch(pattern -> pattern.matches("[*?/]*"));
    }

    private static @Nullable Selector selector(List<String> patterns) {
        return patterns.isEmpty() ? null : new Selector(patterns);
    }

    /** The selector of plexus-archiver's file sets, asked by name. Their scanner loses names that the locale cannot spell. */
    private static final class Selector extends IncludeExcludeFileSelector {
        private final List<String> patterns;

        Selector(List<String> patterns) {
            this.patterns = patterns;
            setIncludes(patterns.toArray(String[]::new));
        }

        boolean matches(String path) {
            return isIncluded(local(path.replace('\\', '/')));
        }

        boolean mayMatchBelow(String directory) {
            return patterns.stream()
                    .anyMatch(pattern -> SelectorUtils.matchPatternStart(local(pattern), local(directory), true));
        }

        private static String local(String path) {
            return path.replace('/', File.separatorChar);
        }
    }
}
