package dev.gcscache.files;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.LocalPaths;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which names below a directory belong to the cache. Paths are relative to that directory.
 *
 * @param barred subtrees that are left out whatever the patterns say
 * @param addOnly a subtree that other programs are using, to which a restore may only add files; or null
 * @param matches the only subtrees that belong, to each of which the patterns are then relative; or null
 */
public record Selection(
        Patterns includes,
        Patterns excludes,
        List<Predicate<String>> barred,
        @Nullable String addOnly,
        @Nullable Patterns matches) {

    private static final Selection EVERYTHING = of(List.of(), List.of());

    public static Selection of(List<String> includes, List<String> excludes) {
        return new Selection(
                new Patterns("includes", includes), new Patterns("excludes", excludes), List.of(), null, null);
    }

    /** {@code parameter} names the patterns in a message. */
    public static Selection including(String parameter, List<String> includes) {
        return new Selection(
                new Patterns(parameter, includes), new Patterns(parameter, List.of()), List.of(), null, null);
    }

    public static Selection everything() {
        return EVERYTHING;
    }

    public Selection without(Predicate<String> subtrees) {
        return new Selection(
                includes,
                excludes,
                Stream.concat(barred.stream(), Stream.of(subtrees)).toList(),
                addOnly,
                matches);
    }

    /** Leaves out those of the real paths that lie below the root. */
    public Selection withoutPaths(Path root, Collection<Path> paths) {
        Set<String> below = paths.stream()
                .map(path -> LocalPaths.below(root, path))
                .filter(path -> path != null && !path.isEmpty())
                .collect(Collectors.toSet());
        return below.isEmpty() ? this : without(below::contains);
    }

    /** Nothing but the subtree to which a restore only adds. */
    public Selection onlyAdded() {
        return without(path -> !isAddOnly(path) && !leadsToAddOnly(path));
    }

    public Selection addingOnlyTo(String subtree) {
        return new Selection(includes, excludes, barred, subtree, matches);
    }

    public Selection within(Patterns subtrees) {
        return new Selection(includes, excludes, barred, addOnly, subtrees);
    }

    public boolean hasPatterns() {
        return !includes.isEmpty() || !excludes.isEmpty();
    }

    public boolean isEverything() {
        return takesAllOf("");
    }

    /** Whether the name belongs with everything below it. */
    public boolean takesAllOf(String path) {
        return !hasPatterns() && barred.isEmpty() && addOnly == null && inner(path) != null;
    }

    /** Whether it says what belongs, rather than only what does not. */
    public boolean isNarrowed() {
        return matches != null || !includes.isEmpty();
    }

    /** The path to which the patterns apply, or null outside the matches. */
    private @Nullable String inner(String path) {
        return matches == null ? path : matches.inside(path);
    }

    /** Whether the name belongs, given that its directory was entered. */
    public boolean selects(String path) {
        String inner = inner(path);
        return inner != null
                && (inner.isEmpty() || ((includes.isEmpty() || includes.matches(inner)) && !excludes.matches(inner)))
                && !isBarred(path);
    }

    /** Whether anything below the directory may belong. */
    public boolean enters(String directory) {
        String inner = inner(directory);
        if (inner == null) {
            return requireNonNull(matches).mayMatchBelow(directory) && !isBarred(directory);
        }
        return (inner.isEmpty()
                        || ((includes.isEmpty() || includes.mayMatchBelow(inner)) && !excludes.matchesAllBelow(inner)))
                && !isBarred(directory);
    }

    /** Whether the name is among what is cached, or is a by-product that only {@code excludes} keeps out. */
    public boolean claims(String path) {
        String inner = inner(path);
        return inner != null && (includes.isEmpty() || includes.matches(inner));
    }

    /** Whether {@link #claims} holds for everything below the directory. */
    public boolean claimsAllBelow(String directory) {
        String inner = inner(directory);
        return inner != null && (includes.isEmpty() || includes.matchesAllBelow(inner));
    }

    /** Whether the directory is only on the way to the matches, and so the user's own. */
    public boolean leadsToMatches(String directory) {
        return inner(directory) == null;
    }

    /** Whether a directory's times say nothing about the cache, since names that do not belong come and go in it. */
    public boolean isFrame(String directory) {
        String inner = inner(directory);
        return inner == null || inner.isEmpty();
    }

    public boolean isBarred(String path) {
        for (Predicate<String> rule : barred) {
            if (rule.test(path)) {
                return true;
            }
        }
        return false;
    }

    boolean leadsToAddOnly(String path) {
        return addOnly != null && LocalPaths.holds(path, addOnly);
    }

    public boolean isAddOnly(String path) {
        return addOnly != null && LocalPaths.holds(addOnly, path);
    }
}
