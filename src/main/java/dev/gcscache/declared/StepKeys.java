package dev.gcscache.declared;

import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.InputHash;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Suggestions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns steps into the parts of a key that is the same on every machine. */
final class StepKeys {
    static final String DEPENDENCIES = "dependencies";

    /** What an execution has besides its parameters. No parameter has a space in its name. */
    private static final String GOALS = "list of goals";

    private static final String VERSION = "plugin version";
    private static final String PLUGIN_DEPENDENCIES = "plugin dependencies";

    private static final String PROPERTY = "-D";
    private static final Pattern BETWEEN_ARGUMENTS = Pattern.compile("[\\s=,\"']+");

    /** Values that are no password: switches, small numbers, the usual encoding and the build's own paths. */
    private static final Pattern PLAIN = Pattern.compile("(?i)true|false|.{0,3}|utf-8|\\x00[^\\s=]*");

    private final Build build;
    private final Places places;
    private final Checkout checkout;
    private final Predicate<Path> excluded;
    private final Set<String> ignored = new HashSet<>();

    /** {@code ignores} are the items of {@code checksumIgnores}. */
    StepKeys(List<Step> steps, List<String> ignores, Predicate<Path> excluded, Places places, Build build) {
        this.excluded = excluded;
        this.build = build;
        this.places = places;
        this.checkout = Checkout.around(build.baseDir());
        ignores.forEach(item -> ignored.addAll(meaning(item, steps)));
    }

    private static List<String> meaning(String item, List<Step> steps) {
        if (Stream.of(DEPENDENCIES, WorkKey.COORDINATES, WorkKey.POM).anyMatch(item::equalsIgnoreCase)) {
            return List.of(item.toLowerCase(Locale.ROOT));
        }
        int colon = item.lastIndexOf(':');
        String execution = item.substring(0, Math.max(colon, 0)).strip();
        String name = item.substring(colon + 1).strip();
        List<Step> named = steps.stream()
                .filter(step -> step.aliases().contains(execution))
                .toList();
        if (named.isEmpty()) {
            throw ConfigException.invalid(
                    "checksumIgnores",
                    item,
                    "names no execution of this cache. Write dependencies, or a name as a miss gives it, such as '"
                            + steps.get(0).execution() + ": parameter'.");
        }
        Set<String> known = new TreeSet<>(List.of(
                GOALS, VERSION, PLUGIN_DEPENDENCIES, Step.ImplicitInputs.CLASSES, Step.ImplicitInputs.TEST_CLASSES));
        named.forEach(step -> known.addAll(step.parameters().keySet()));
        if (!known.contains(name) && !name.startsWith(PROPERTY)) {
            throw ConfigException.invalid(
                    "checksumIgnores",
                    item,
                    "is no parameter of " + execution + ". "
                            + Suggestions.closest(name, known)
                                    .map(meant -> "Write " + meant)
                                    .orElse("Use one of: " + String.join(", ", known))
                            + ".");
        }
        return named.stream().map(step -> part(step, name)).toList();
    }

    Set<String> ignored() {
        return ignored;
    }

    private static String part(Step step, String name) {
        return step.execution() + ": " + name;
    }

    /** By the name of each part. A parameter without a value has none. */
    Map<String, String> parts(Collection<Step> steps) {
        Map<String, String> parts = new TreeMap<>();
        Map<String, String> latestInPhase = new HashMap<>();
        for (Step step : steps) {
            BiConsumer<String, String> add =
                    (name, text) -> parts.merge(part(step, name), step.goal() + "\0" + text + "\0", String::concat);
            // Within a phase, the order of the pom decides which step sees or overwrites the other's files.
            add.accept(GOALS, step.phase() + " " + Objects.toString(latestInPhase.put(step.phase(), step.name()), ""));
            add.accept(VERSION, step.plugin());
            add.accept(PLUGIN_DEPENDENCIES, step.pluginDependencies());
            step.implicit().properties().forEach((name, value) -> add.accept(PROPERTY + name, neutral(value)));
            classes(step).forEach((name, folder) -> {
                Map<String, String> files = new TreeMap<>();
                filesBelow(folder).forEach((below, file) -> files.put(below, hash(file)));
                if (!files.isEmpty()) {
                    add.accept(name, files.toString());
                }
            });
            step.parameters().forEach((name, values) -> {
                for (ParameterText value : ignored.contains(part(step, name)) ? List.<ParameterText>of() : values) {
                    add.accept(name, value.way() + "\0" + neutral(value.text()));
                    filesIn(value.text(), step).forEach(file -> add.accept(name, hash(file)));
                }
            });
        }
        parts.keySet().removeAll(ignored);
        return parts;
    }

    /** The parts that could hold a password. */
    Set<String> freeText(Collection<Step> steps) {
        Set<String> names = new HashSet<>();
        for (Step step : steps) {
            step.implicit().properties().keySet().forEach(name -> names.add(part(step, PROPERTY + name)));
            step.parameters().forEach((name, values) -> {
                if (!values.stream().map(value -> neutral(value.text())).allMatch(PLAIN.asMatchPredicate())) {
                    names.add(part(step, name));
                }
            });
        }
        return names;
    }

    /** Whoever ignores the dependencies says that the execution does not use the class path. */
    private Map<String, Path> classes(Step step) {
        Map<String, Path> folders = new TreeMap<>(step.implicit().classes());
        if (!ignored.contains(DEPENDENCIES)) {
            folders.putAll(step.implicit().classPath());
        }
        folders.keySet().removeIf(name -> ignored.contains(part(step, name)));
        return folders;
    }

    private Map<String, Path> filesBelow(Path folder) {
        try {
            Predicate<Path> cached = places.cachedFiles();
            Path real = Places.real(folder);
            Map<String, Path> files = Files.isDirectory(real) ? EntryFiles.inFolder(folder) : new TreeMap<>();
            files.entrySet()
                    .removeIf(file ->
                            cached.test(FileNames.resolve(real, file.getKey())) || excluded.test(file.getValue()));
            return files;
        } catch (IOException e) {
            throw CacheException.local("read " + folder, e);
        }
    }

    /** The hash of each file that the configuration names, and of the classes that are read, outside the cached directories. */
    Map<Path, String> namedFiles(Collection<Step> steps) {
        Map<Path, String> files = new TreeMap<>();
        for (Step step : steps) {
            step.parameters()
                    .forEach((name, values) -> values.stream()
                            .filter(value -> !ignored.contains(part(step, name)))
                            .flatMap(value -> filesIn(value.text(), step))
                            .forEach(file -> files.computeIfAbsent(file, StepKeys::hash)));
            classes(step).values().stream()
                    .flatMap(folder -> filesBelow(folder).values().stream())
                    .forEach(file -> files.computeIfAbsent(file, StepKeys::hash));
        }
        return files;
    }

    /** A text may be a path, or a command line with paths in it. */
    private Stream<Path> filesIn(String text, Step step) {
        List<Path> starts = new ArrayList<>(List.of(build.baseDir()));
        step.parameters()
                .getOrDefault("workingDirectory", List.of())
                .forEach(value ->
                        LocalPaths.tryResolve(build.baseDir(), value.text()).ifPresent(starts::add));
        return Stream.concat(Stream.of(text), BETWEEN_ARGUMENTS.splitAsStream(text))
                .flatMap(word -> starts.stream().flatMap(start -> LocalPaths.tryResolve(start, word).stream()))
                .distinct()
                .filter(file -> Files.isRegularFile(file) && !places.caches(file) && !excluded.test(file));
    }

    private static String hash(Path file) {
        try {
            return InputHash.of(file);
        } catch (IOException unreadable) {
            // The execution cannot read it either.
            return "";
        }
    }

    String neutral(String text) {
        return checkout.portable(text, build);
    }
}
