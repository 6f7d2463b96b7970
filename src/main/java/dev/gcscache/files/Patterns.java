package dev.gcscache.files;

import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.ConfigException;
import java.io.File;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.codehaus.plexus.components.io.fileselectors.FileInfo;
import org.codehaus.plexus.components.io.fileselectors.IncludeExcludeFileSelector;
import org.codehaus.plexus.util.SelectorUtils;

/** Maven-style patterns. One without wildcards that names a directory stands for everything below it too. */
public final class Patterns {
    private final List<String> written;
    private final List<String> expanded = new ArrayList<>();
    /** Not left to the library, which takes their backslashes for separators. */
    private final List<Pattern> regexes = new ArrayList<>();

    private final Predicate<String> any;
    private final Predicate<String> subtrees;

    public Patterns(String parameter, List<String> patterns) {
        this.written = patterns;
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
        return any.test(path)
                || (!regexes.isEmpty()
                        && regexes.stream()
                                .anyMatch(regex -> regex.matcher(path).matches()));
    }

    boolean matchesAllBelow(String directory) {
        return subtrees.test(directory);
    }

    boolean mayMatchBelow(String directory) {
        return !regexes.isEmpty()
                || expanded.stream()
                        .anyMatch(pattern -> SelectorUtils.matchPatternStart(local(pattern), local(directory), true));
    }

    private static String local(String path) {
        return path.replace('/', File.separatorChar);
    }

    private static Predicate<String> selector(List<String> patterns) {
        return patterns.isEmpty() ? path -> false : new Selector(patterns);
    }

    /** A class of its own, so that the library is loaded only where there are patterns. */
    private static final class Selector implements Predicate<String> {
        private final IncludeExcludeFileSelector selector = new IncludeExcludeFileSelector();

        Selector(List<String> patterns) {
            selector.setUseDefaultExcludes(false);
            selector.setIncludes(patterns.toArray(String[]::new));
        }

        @Override
        public boolean test(String path) {
            return selector.isSelected(new Name(local(path)));
        }
    }

    /** The selector looks at nothing but the name. */
    private record Name(String getName) implements FileInfo {
        @Override
        public InputStream getContents() {
            return InputStream.nullInputStream();
        }

        @Override
        public boolean isFile() {
            return true;
        }

        @Override
        public boolean isDirectory() {
            return false;
        }

        @Override
        public boolean isSymbolicLink() {
            return false;
        }
    }
}
