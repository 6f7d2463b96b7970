package dev.gcscache.goals.inputs;

import dev.gcscache.files.InputFiles;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.PathPattern;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Collects the inputs that an execution's rule declares. */
public final class KeyParts {
    /** The files and folders that count whole, or as the rule says, so that a read there adds nothing. */
    public final Set<Path> covered = new HashSet<>();

    /** The folders of a compiler's class path. */
    public final Set<Path> classFolders = new HashSet<>();

    /** The folders and files that it reads, relative to the module. */
    public final Set<String> roots = new TreeSet<>();

    /** Those that count by their content. */
    public final List<Path> read = new ArrayList<>();

    /** The class files among which Surefire looks for tests, each with whether its name may be that of one. */
    public final Map<String, Boolean> testClasses = new HashMap<>();

    /** The parts that only say which tests there are, and so are no input of a single test class. */
    public final Set<Input> ofChoice = new HashSet<>();

    /** The parts for files that the goal may replace, which therefore differ afterwards. */
    public final Set<Input> rewritten = new HashSet<>();

    /** The entries of the class path that count by what a run asks of them. */
    public WatchedEntries classPath = WatchedEntries.NONE;

    public final RuleItems items;
    public final OutputSurvey outputs;
    public final Fingerprints fingerprints;
    private final Map<Input, String> files = new HashMap<>();
    private final Map<Input, StringBuilder> texts = new HashMap<>();
    private final Build build;
    private final String time;
    private final Set<String> made;
    private final Predicate<Path> ignored;

    /** {@code made} are files that the goal has written since the survey. */
    public KeyParts(RuleItems items, OutputSurvey outputs, Set<String> made, Fingerprints fingerprints) {
        this.items = items;
        this.build = items.build();
        this.outputs = outputs;
        this.time = items.rule().texts(Role.ENVIRONMENT).contains("timeless")
                ? items.goal().buildTime()
                : "";
        this.made = made;
        this.ignored = items.ignoredFiles();
        this.fingerprints = fingerprints;
    }

    public Map<Input, String> hashes() {
        Map<Input, String> all = new HashMap<>(files);
        texts.forEach((input, text) -> all.put(input, Hashes.sha256(FileNames.encode(text.toString()))));
        return all;
    }

    void add(String name, String text) {
        add(new Input.Value(name), text);
    }

    /** Adds to what the input has. Paths in the text count as they would in any checkout. */
    void add(Input input, String text) {
        String portable = items.checkout().portable(time.isEmpty() ? text : text.replace(time, "\0time"), build);
        texts.computeIfAbsent(input, key -> new StringBuilder())
                .append(portable.length())
                .append(':')
                .append(portable);
    }

    boolean hasFiles() {
        return !files.isEmpty();
    }

    /** Whether one of the roots has a file of this name. */
    boolean hasSource(String name) {
        return roots.stream().anyMatch(root -> files.containsKey(content(LocalPaths.child(root, name))));
    }

    boolean hasFileCalled(String name) {
        return files.keySet().stream()
                .anyMatch(
                        file -> file instanceof Input.OnDisk one && one.place().endsWith("/" + name));
    }

    private static Input content(String place) {
        return new Input.OnDisk(Input.Aspect.CONTENT, place);
    }

    /** Relative to the module inside the checkout, and the same on every machine outside it. */
    String nameOf(Path path) {
        return items.checkout().holds(path) && build.repositoryOf(path).isEmpty()
                ? LocalPaths.relative(build.baseDir(), path)
                : items.checkout().portable(FileNames.toText(path), build).replace('\0', '$');
    }

    /** Whether the file is the goal's own, or ignored, and so no input. */
    boolean isOwn(Path file) {
        String name = LocalPaths.relative(build.baseDir(), file);
        return outputs.mayOwn(name)
                || outputs.mayRewrite(name)
                || made.contains(name)
                || outputs.areas().isScratch(name)
                || ignored.test(file.normalize());
    }

    /** Whether the goal finds another's file there when it starts. */
    boolean finds(Path file) {
        return Files.exists(file) && (!isOwn(file) || outputs.mayRewrite(LocalPaths.relative(build.baseDir(), file)));
    }

    /** Adds a file, a folder's files or a pattern's matches, and tells whether there were any. */
    boolean addFiles(PathPattern place) throws IOException {
        List<Path> found = new ArrayList<>();
        if (Files.isDirectory(place.start())) {
            Path buildDirectory = outputs.areas().path(outputs.areas().buildDirectory());
            Predicate<Path> avoided = path -> path.equals(buildDirectory) || path.endsWith(".git");
            InputFiles.find(LocalPaths.real(place.start()), place.selection("a rule", ""), avoided)
                    .files()
                    .forEach(name -> found.add(FileNames.resolve(place.start(), name)));
        } else if (place.rest() == null && Files.isRegularFile(place.start())) {
            found.add(place.start());
        }
        found.removeIf(this::isOwn);
        for (Path file : found) {
            addContent(file);
        }
        covered.addAll(place.rest() == null ? List.of(place.start()) : found);
        if (!found.isEmpty()) {
            roots.add(nameOf(place.start()));
        }
        return !found.isEmpty();
    }

    /** An archive that the rule names under {@code rewrites} counts by its files, so packing it again is no change. */
    void addRewritten(String name) throws IOException {
        Path file = outputs.areas().path(name);
        Input input = content(name);
        rewritten.add(input);
        covered.add(FileNames.resolve(build.baseDir(), name));
        if (!made.contains(name)) {
            files.put(
                    input,
                    outputs.areas().has(Role.REWRITES, name)
                            ? fingerprints.ofContent(file)
                            : fingerprints.ofFile(file));
        }
    }

    void addFile(Path file) throws IOException {
        if (!isOwn(file)) {
            addContent(file);
            covered.add(file);
        }
    }

    private void addContent(Path file) throws IOException {
        read.add(file);
        files.put(
                content(nameOf(file)),
                Hashes.sha256(FileNames.encode(items.contentOf(file, outputs.areas(), fingerprints))));
    }
}
