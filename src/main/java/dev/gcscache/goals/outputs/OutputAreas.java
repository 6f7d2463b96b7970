package dev.gcscache.goals.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.files.restore.Deleter;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Where one execution writes.
 *
 * @param module a real path, to which all names are relative
 * @param buildDirectory its name
 * @param accumulates whether the outputs of earlier runs stay beside those of a later one, as the reports of other tests do
 * @param writesAnew whether it is known to make each of its outputs from its sources alone, whatever file it finds in that place
 */
public record OutputAreas(Path module, String buildDirectory, List<Area> all, boolean accumulates, boolean writesAnew) {
    /** The stamp of a folder that is empty. Other folders are in no scan. */
    static final long EMPTY_FOLDER = 0;

    private static final Pattern INSTALLED =
            Pattern.compile("(?s)(?!src/\\w+/(java|kotlin|resources)/)(.*/)?node(_modules)?");

    public boolean has(Role role, String name) {
        for (Area area : all) {
            if (area.role() == role && area.holds(name)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a file of this name is part of the goal's result if the goal writes it. */
    public boolean holdsResult(String name) {
        return (has(Role.OUTPUTS, name)
                        || has(Role.SIDE_OUTPUTS, name)
                        || has(Role.REWRITES, name)
                        || has(Role.STATE, name))
                && !isScratch(name);
    }

    /** Whether the file stays until a later run writes it again. */
    boolean isReport(String name) {
        return accumulates
                && all.stream()
                        .anyMatch(area -> area.role() == Role.OUTPUTS
                                && area.holds(name)
                                && !area.root().equals(buildDirectory));
    }

    public boolean isScratch(String name) {
        return has(Role.SCRATCH, name) && !has(Role.STATE, name);
    }

    /** Whether only tools write there: in the build directory, or where Node and its packages are installed. */
    public boolean isDisposable(String name) {
        return LocalPaths.holds(buildDirectory, name)
                || results().stream()
                        .anyMatch(area -> INSTALLED.matcher(area.root()).matches() && area.holds(name));
    }

    public List<Area> results() {
        return all.stream().filter(OutputAreas::isResult).toList();
    }

    private static boolean isResult(Area area) {
        return area.role() == Role.OUTPUTS
                || area.role() == Role.SIDE_OUTPUTS
                || area.role() == Role.REWRITES
                || area.role() == Role.STATE;
    }

    /** Whether a link of this name stays in the module. After another link, {@code ..} could lead anywhere. */
    boolean leadsInside(String name, String target) {
        return !target.matches("(?s)(\\.\\.[/\\\\])*+.*(^|[/\\\\])\\.\\.([/\\\\].*)?")
                && LocalPaths.tryResolve(requireNonNull(path(name).getParent()), target)
                        .filter(place ->
                                place.startsWith(module) || Places.real(place).startsWith(module))
                        .isPresent();
    }

    /** Whether a link lies on the way from the module to a plain name, or is that name. */
    public boolean isBehindLink(String name) {
        Path path = path(name);
        while (!path.equals(module) && !Files.exists(path)) {
            if (Files.isDirectory(requireNonNull(path.getParent())) && Files.isSymbolicLink(path)) {
                return true;
            }
            path = path.getParent();
        }
        return !Places.real(path).equals(path);
    }

    /** Deletes a folder of the cache's own that has served. One that stays does no harm. */
    public static void discard(Path hidden) {
        try {
            Deleter.delete(hidden);
        } catch (IOException held) {
            // On Windows, a virus scanner may have a file of it open.
        }
    }

    /** A new name in the build directory, which no scan sees. */
    Path hiddenFolder() {
        return path(buildDirectory)
                .resolve(HiddenFolders.name(
                        HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())));
    }

    public Path path(String name) {
        return FileNames.resolve(module, name);
    }

    /** The files, links and empty folders in the areas of the result, and with {@code wide} in the whole build directory. */
    SortedMap<String, Stat> scan(boolean wide) throws IOException {
        Map<String, List<Area>> roots = new TreeMap<>();
        results()
                .forEach(area -> roots.computeIfAbsent(area.root(), root -> new ArrayList<>())
                        .add(area));
        if (wide) {
            roots.put(buildDirectory, List.of(Area.of(Role.OUTPUTS, buildDirectory, null)));
        }
        SortedMap<String, Stat> found = new TreeMap<>();
        for (Map.Entry<String, List<Area>> root : roots.entrySet()) {
            Selection selection = Selection.everything()
                    .without(below -> root.getValue().stream()
                            .noneMatch(area -> area.selection().enters(below)
                                    || area.selection().selects(below)));
            if (!(wide && !root.getKey().equals(buildDirectory) && LocalPaths.holds(buildDirectory, root.getKey()))) {
                scan(path(root.getKey()), root.getKey(), selection, found);
            }
        }
        found.keySet()
                .removeIf(name ->
                        isScratch(name) || !(holdsResult(name) || (wide && LocalPaths.holds(buildDirectory, name))));
        return found;
    }

    static void scan(Path root, String name, Selection selection, SortedMap<String, Stat> into) throws IOException {
        if (Files.exists(root, NOFOLLOW_LINKS)) {
            Walker.walk(root, selection, false, 0, (below, file, stat) -> {
                if (stat.kind() != null
                        && (!stat.isDirectory() || Walker.names(file).isEmpty())) {
                    into.put(below.isEmpty() ? name : LocalPaths.child(name, below), stat);
                }
            });
        }
    }

    public static long stamp(Stat stat) {
        return stat.isDirectory() ? EMPTY_FOLDER : stat.stamp();
    }
}
