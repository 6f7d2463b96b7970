package dev.gcscache.goals.outputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.Walker;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Whose the files in a goal's output areas are, before it runs. Files in none of the sets are those of others.
 *
 * @param own those that it is known to have made
 * @param unknown those that it may have made
 * @param fromThisBuild those that other goals have put there earlier in this build
 * @param recorded the stamps of those that it left
 * @param isOwnFolder tells the folders that go with its files
 */
public record OutputSurvey(
        OutputAreas areas,
        SortedMap<String, Stat> files,
        SortedSet<String> own,
        SortedSet<String> unknown,
        SortedSet<String> fromThisBuild,
        Map<String, Long> recorded,
        Predicate<String> isOwnFolder) {
    public static OutputSurvey take(OutputAreas areas, String execution, ModuleRecords records, ModuleLayout layout)
            throws IOException {

        // Tests write anywhere in the build directory, and may need a folder that was made for them.
        Predicate<String> isOwnFolder = name -> records.makerOf(name).equals(execution)
                || (records.makerOf(name).equals(Products.NOBODY) && !areas.accumulates());
        Map<String, Long> recorded = records.of(execution).files();
        OutputSurvey survey = new OutputSurvey(
                areas, areas.scan(false), new TreeSet<>(), new TreeSet<>(), new TreeSet<>(), recorded, isOwnFolder);
        List<Map<String, Long>> earlier = records.ofOthers(execution, true);
        List<Map<String, Long>> later = records.ofOthers(execution, false);
        Set<String> listed = listed(areas);
        String share = LocalPaths.child(areas.buildDirectory(), coverageShareOf(execution));
        boolean repeats = records.wasReached(execution);
        survey.files.forEach((name, stat) -> {
            Long stamp = OutputAreas.stamp(stat);
            Predicate<Map<String, Long>> claims = others -> stamp.equals(others.get(name));
            if (stat.isDirectory()) {
                if (recorded.containsKey(name)) {
                    survey.own.add(name);
                }
            } else if (earlier.stream().anyMatch(claims)) {
                survey.fromThisBuild.add(name);
            } else if (claims.test(recorded)
                    || areas.has(Role.STATE, name)
                    || name.equals(share)
                    || (repeats && recorded.containsKey(name))) {
                survey.own.add(name);
            } else if (layout.isRecent(stat.changed())) {
                survey.fromThisBuild.add(name);
            } else if (later.stream().noneMatch(claims)) {
                if ((listed.contains(name) || areas.isReport(name)) && areas.isDisposable(name)) {
                    survey.own.add(name);
                } else if (areas.has(Role.OUTPUTS, name) || recorded.containsKey(name)) {
                    survey.unknown.add(name);
                }
            }
        });
        return survey;
    }

    /** The file in the build directory in which an execution keeps what it has added to JaCoCo's data. */
    public static String coverageShareOf(String execution) {
        return ".coverage-" + Long.toHexString(Hashes.of(execution));
    }

    /** What the plugin itself says it made, as after a build without the cache. Its list starts at the first output. */
    private static Set<String> listed(OutputAreas areas) throws IOException {
        Set<String> names = new HashSet<>();
        String start = areas.all().stream()
                .filter(area -> area.role() == Role.OUTPUTS)
                .map(Area::root)
                .findFirst()
                .orElse("");
        for (Area list : areas.all()) {
            if (list.role() == Role.OUTPUT_LIST && Files.isRegularFile(areas.path(list.root()))) {
                Text.decode(Files.readAllBytes(areas.path(list.root())))
                        .lines()
                        .forEach(line -> names.add(LocalPaths.child(start, line.replace('\\', '/'))));
            }
        }
        return names;
    }

    /** Whether the file is the goal's, or may be. Such a file is no input. */
    public boolean mayOwn(String name) {
        return own.contains(name) || unknown.contains(name);
    }

    /**
     * Whether the file is another goal's, and this one may put its own in its place. That is so for what the build has already put among
     * its outputs, as where a second execution compiles the same sources.
     */
    public boolean mayRewrite(String name) {
        Stat file = files.get(name);
        return file != null
                && file.kind() == TreeItem.Kind.FILE
                && !mayOwn(name)
                && (areas.has(Role.REWRITES, name)
                        || (areas.writesAnew() && fromThisBuild.contains(name) && areas.has(Role.OUTPUTS, name)))
                && areas.isDisposable(name);
    }

    /** Whether a later goal may have built on the file unseen. It must then be new, so that such a goal does its work again. */
    boolean isUnseen(String name) {
        return mayOwn(name)
                && LocalPaths.holds(areas.buildDirectory(), name)
                && !Objects.equals(recorded.get(name), OutputAreas.stamp(requireNonNull(files.get(name))));
    }

    /** The goal's own files that stay unless a later run writes them again. */
    List<String> accumulated() {
        return own.stream()
                .filter(name -> !requireNonNull(files.get(name)).isDirectory() && areas.isReport(name))
                .toList();
    }

    /** Whether the file is the goal's own, and is deleted before it runs. Among a person's files, one that it made may be theirs now. */
    boolean isCleared(String name) {
        return own.contains(name)
                && (areas.isDisposable(name)
                        || areas.has(Role.STATE, name)
                        || areas.isReport(name)
                        || requireNonNull(files.get(name)).isDirectory());
    }

    /** The files that may be the goal's, and that nothing but the goal itself may delete. */
    public SortedSet<String> lasting() {
        SortedSet<String> names = new TreeSet<>(own);
        names.removeIf(this::isCleared);
        names.addAll(unknown);
        return names;
    }

    /** Whether the name is scratch, the goal's own file, or a folder of its own with nothing else in it. */
    public boolean vanishes(String name) {
        Set<String> below = files.subMap(name + "/", name + "0").keySet();
        return isCleared(name)
                || areas.isScratch(name)
                || (!below.isEmpty() && below.stream().allMatch(this::isCleared) && isOwnFolder.test(name));
    }

    /** Whether the goal's files are just as the record has them. */
    public boolean isAsRecorded(GoalRecord record) {
        return unknown.isEmpty()
                && record.files().keySet().containsAll(own)
                && record.files().entrySet().stream()
                        .allMatch(file -> file.getValue() == OutputAreas.EMPTY_FOLDER
                                ? Files.isDirectory(areas.path(file.getKey()))
                                : own.contains(file.getKey())
                                        && requireNonNull(files.get(file.getKey()))
                                                        .stamp()
                                                == file.getValue());
    }

    /** Deletes some of the goal's own files, and the folders that this empties. */
    void delete(Collection<String> names) throws IOException {
        SortedSet<String> folders = new TreeSet<>(Comparator.reverseOrder());
        for (String name : names) {
            if (requireNonNull(files.get(name)).isDirectory()) {
                folders.add(name);
            } else {
                Files.deleteIfExists(areas.path(name));
            }
            for (int slash = name.lastIndexOf('/'); slash > 0; slash = name.lastIndexOf('/', slash - 1)) {
                folders.add(name.substring(0, slash));
            }
        }
        for (String folder : folders) {
            if (areas.results().stream()
                            .anyMatch(area -> LocalPaths.holds(area.root(), folder)
                                    && !area.root().equals(folder))
                    && isOwnFolder.test(folder)
                    && Files.isDirectory(areas.path(folder))
                    && Walker.names(areas.path(folder)).isEmpty()) {
                Files.delete(areas.path(folder));
            }
        }
    }
}
