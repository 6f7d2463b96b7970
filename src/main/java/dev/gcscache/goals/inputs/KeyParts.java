package dev.gcscache.goals.inputs;

import dev.gcscache.files.InputFiles;
import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.PathPattern;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import dev.gcscache.session.Build;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the parts of one key, with the files that they name. */
final class KeyParts {
    private static final Pattern FILE_NAME = Pattern.compile("[\\w.~/\\\\-]*\\w\\.\\w{1,12}");
    private static final Pattern REMOTE =
            Pattern.compile("(?i)(\\$ref[\"']?\\s*:|(?<![\\w:])(schemaLocation|ref|value)\\s*=)\\s*[\"']?https?://");
    private static final long MAX_LINKED = 16 << 20;

    private final SortedMap<String, String> files = new TreeMap<>();
    private final Map<String, StringBuilder> texts = new HashMap<>();
    private final Set<String> roots = new TreeSet<>();
    private final Set<Path> followed = new HashSet<>();
    private final Build build;
    private final Checkout checkout;
    private final OutputSurvey outputs;
    private final Predicate<String> notInput;
    private final Fingerprints fingerprints;

    /** {@code notInput} tells the goal's own files, by their names. */
    KeyParts(RuleItems items, OutputSurvey outputs, Predicate<String> notInput, Fingerprints fingerprints) {
        this.build = items.build();
        this.checkout = items.checkout();
        this.outputs = outputs;
        this.notInput = notInput;
        this.fingerprints = fingerprints;
    }

    GoalKey key() {
        SortedMap<String, String> all = new TreeMap<>(files);
        texts.forEach((name, text) -> all.put(name, Hashes.sha256(FileNames.encode(text.toString()))));
        return new GoalKey(all, roots);
    }

    Fingerprints fingerprints() {
        return fingerprints;
    }

    /** Adds to the part of this name. Paths in the text count as they would in any checkout. */
    void add(String name, String text) {
        String portable = checkout.portable(text, build);
        texts.computeIfAbsent(name, key -> new StringBuilder())
                .append(portable.length())
                .append(':')
                .append(portable);
    }

    boolean hasFile(Predicate<String> name) {
        return files.keySet().stream().anyMatch(name);
    }

    boolean hasFile(String name) {
        return files.containsKey(GoalKey.FILE + name);
    }

    Set<String> roots() {
        return roots;
    }

    /** Relative to the module inside the checkout, and the same on every machine outside it. */
    String nameOf(Path path) {
        return checkout.holds(path) && !path.startsWith(build.repository())
                ? LocalPaths.relative(build.baseDir(), path)
                : checkout.portable(FileNames.toText(path), build).replace('\0', '$');
    }

    boolean isOwn(Path file) {
        return notInput.test(LocalPaths.relative(build.baseDir(), file));
    }

    /** Whether the rule has said what the folder is. */
    boolean knows(Path folder) {
        String name = nameOf(folder);
        return build.baseDir().startsWith(folder)
                || Stream.concat(roots.stream(), outputs.areas().all().stream().map(Area::root))
                        .anyMatch(root -> LocalPaths.holds(root, name));
    }

    /** Adds a file, a folder's files or a pattern's matches, and tells whether there were any. */
    boolean addFiles(PathPattern place, boolean linked) throws IOException {
        List<Path> found = new ArrayList<>();
        if (Files.isDirectory(place.start())) {
            Path start = LocalPaths.real(place.start());
            Path buildDirectory = outputs.areas().path(outputs.areas().buildDirectory());
            Predicate<Path> avoided = path -> path.equals(buildDirectory) || path.endsWith(".git");
            InputFiles.find(start, place.selection("a rule", ""), avoided)
                    .files()
                    .forEach(name -> found.add(FileNames.resolve(place.start(), name)));
        } else if (place.rest() == null && Files.isRegularFile(place.start())) {
            found.add(place.start());
        }
        found.removeIf(this::isOwn);
        for (Path file : found) {
            addFile(file, linked);
        }
        if (!found.isEmpty()) {
            roots.add(nameOf(place.start()));
        }
        return !found.isEmpty();
    }

    /** With {@code linked}, also every file that a word in it may name. */
    void addFile(Path file, boolean linked) throws IOException {
        if (isOwn(file)) {
            return;
        }
        files.put(GoalKey.FILE + nameOf(file), Hashes.sha256(FileNames.encode(fingerprints.ofFile(file))));
        if (linked && followed.add(file) && Files.size(file) <= MAX_LINKED) {
            follow(nameOf(file), Text.decode(Files.readAllBytes(file)), file.getParent());
        }
    }

    /** A linked input from a jar, such as Google's rules for Checkstyle, may name files of the project. */
    void addResource(String name, byte[] content) throws IOException {
        add(name, Hashes.sha256(content));
        follow(name, Text.decode(content), null);
    }

    private void follow(String name, String text, @Nullable Path folder) throws IOException {
        if (REMOTE.matcher(text).find()) {
            throw new Obstacle.Thrown(Obstacle.Kind.REMOTE_INPUT, name);
        }
        Set<String> words = Stream.of(text.split("[^\\w.~/\\\\-]+"))
                .filter(word -> word.length() < 300 && FILE_NAME.matcher(word).matches())
                .collect(Collectors.toSet());
        for (String word : words) {
            // A slash in front may follow a variable, such as Checkstyle's ${config_loc}.
            for (Path other :
                    find(Stream.of(word, Text.stripSlashes(word)).distinct().toList(), folder)) {
                if (Files.isRegularFile(other) && checkout.holds(other)) {
                    addFile(other, true);
                }
            }
        }
    }

    /** What exists under these names in a folder, in the module, or in a folder above it in the checkout. */
    List<Path> find(List<String> names, @Nullable Path folder) {
        Set<Path> starts = new LinkedHashSet<>();
        Optional.ofNullable(folder).ifPresent(starts::add);
        for (Path above = build.baseDir(); above != null && checkout.holds(above); above = above.getParent()) {
            starts.add(above);
        }
        Set<Path> paths = new LinkedHashSet<>();
        for (String name : names) {
            for (Path start : starts) {
                LocalPaths.tryResolve(start, name).ifPresent(paths::add);
            }
        }
        paths.removeIf(path -> !Files.exists(path));
        return List.copyOf(paths);
    }
}
