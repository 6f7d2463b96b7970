package dev.gcscache.inputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.InputFiles;
import dev.gcscache.files.Patterns;
import dev.gcscache.files.Selection;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The parameters {@code checksumFile}, {@code checksumValue}, {@code checksumFiles} and {@code checksumExcludes}. */
public record ChecksumInputs(
        @Nullable String file, @Nullable String value, List<String> patterns, List<String> excludes) {
    private static final int MAX_RECORDED = 2000;

    /** Tells sets of inputs apart. */
    public String key() {
        return file + "\n" + value + "\n" + patterns + "\n" + excludes;
    }

    /** The files whose content stays out of the key. It tests absolute paths, whether their links are resolved or not. */
    public Predicate<Path> excluded(Build build) {
        Predicate<Path> excluded = path -> false;
        for (String pattern : excludes) {
            PathPattern split = PathPattern.of("checksumExcludes", pattern.replace('\\', '/'), build);
            Selection selection = split.selection("checksumExcludes", pattern);
            for (Path start : new HashSet<>(List.of(split.start(), Places.real(split.start())))) {
                excluded = excluded.or(path -> {
                    String below = LocalPaths.below(start, path);
                    return below != null && (below.isEmpty() ? split.rest() == null : selection.selects(below));
                });
            }
        }
        return excluded;
    }

    /** A lone file's checksum is the npm tool's, which knows no modes. This is what the work's key must add to it. */
    public Map<String, String> partsBeyond(@Nullable Checksum checksum) {
        return checksum != null
                        && isOneFile()
                        && checksum.inputs().values().stream()
                                .anyMatch(hash -> !hash.equals(InputHash.withoutMode(hash)))
                ? Map.of("the execute bit of checksumFile", "set")
                : Map.of();
    }

    private boolean isOneFile() {
        return value == null && patterns.isEmpty();
    }

    public boolean isEmpty() {
        return file == null && value == null && patterns.isEmpty();
    }

    /** Null without inputs. */
    public @Nullable Checksum compute(Build build, NotInputs avoided) {
        if (isEmpty()) {
            return null;
        }
        SortedMap<String, Path> files = new TreeMap<>();
        try {
            if (file != null) {
                Path path = build.path("checksumFile", file);
                if (!Files.isRegularFile(path)) {
                    throw ConfigException.invalid(
                            "checksumFile",
                            file,
                            "is not a file (" + path + "). Correct the path"
                                    + (Patterns.hasWildcard(file) || Files.isDirectory(path)
                                            ? ", or use checksumFiles, which takes patterns and directories."
                                            : "."));
                }
                files.put(name(file, path, build), path);
            }
            SortedMap<String, String> links = new TreeMap<>();
            for (String pattern : patterns) {
                addMatches(pattern, build, avoided, files, links);
            }
            return combine(files, links);
        } catch (IOException e) {
            throw new ConfigException(
                    "Cannot read an input of " + (patterns.isEmpty() ? "checksumFile" : "checksumFiles") + ": "
                            + CacheException.reason(e) + ". Check the path and its permissions.",
                    e);
        }
    }

    /** A name that is the same on every machine. */
    private static String name(String written, Path path, Build build) {
        Path home = build.environment().userHome();
        if (written.startsWith("~") && path.startsWith(home)) {
            return "~/" + LocalPaths.below(home, path);
        }
        boolean fixed = !path.startsWith(build.baseDir()) && written.matches("(?s)(/|[A-Za-z]:).*");
        return fixed ? FileNames.toText(path) : LocalPaths.relative(build.baseDir(), path);
    }

    private void addMatches(
            String pattern, Build build, NotInputs avoided, SortedMap<String, Path> files, Map<String, String> links)
            throws IOException {
        PathPattern split = PathPattern.of("checksumFiles", pattern.replace('\\', '/'), build);
        Path root = split.start();
        Predicate<Path> excluded = excluded(build);
        List<Path> found = new ArrayList<>();
        if (split.rest() == null && Files.isRegularFile(root)) {
            found.add(root);
        } else if (Files.isDirectory(root)) {
            Path start = LocalPaths.real(root);
            Selection selection = split.selection("checksumFiles", pattern);
            InputFiles matches = InputFiles.find(start, selection, avoided.forSearchIn(start));
            if (matches.files().isEmpty()) {
                // Where every match is cached, the work rewrites its own inputs, as a formatter does.
                matches = InputFiles.find(start, selection, avoided.placesAround(start));
            }
            matches.files().forEach(match -> found.add(FileNames.resolve(root, match)));
            matches.repeatedLinks().forEach((link, first) -> {
                Path path = FileNames.resolve(root, link);
                if (!excluded.test(path)) {
                    links.put(name(pattern, path, build), first);
                }
            });
        }
        if (found.isEmpty()) {
            throw ConfigException.invalid(
                    "checksumFiles", pattern, "matches no file in " + build.baseDir() + ". Correct it, or remove it.");
        }
        found.removeIf(excluded);
        if (found.isEmpty()) {
            throw ConfigException.invalid(
                    "checksumFiles",
                    pattern,
                    "matches only files that checksumExcludes leaves out. Correct one of them.");
        }
        found.forEach(path -> files.put(name(pattern, path, build), path));
    }

    private Checksum combine(SortedMap<String, Path> files, SortedMap<String, String> links) throws IOException {
        if (isOneFile()) {
            Path only = files.values().iterator().next();
            return new Checksum(
                    Hashes.hex("MD5", only), Map.of(files.firstKey(), InputHash.shortened(InputHash.of(only))), files);
        }
        List<Map.Entry<String, String>> parts = new ArrayList<>();
        for (Map.Entry<String, Path> input : files.entrySet()) {
            parts.add(Map.entry(input.getKey(), InputHash.of(input.getValue())));
        }
        links.forEach((link, first) -> parts.add(Map.entry(link, NamedHashes.hash(first))));
        if (value != null) {
            parts.add(Map.entry(Checksum.LITERAL, Hashes.sha256(value.getBytes(UTF_8))));
        }
        Map<String, String> inputs = new TreeMap<>();
        parts.forEach(part -> inputs.put(part.getKey(), InputHash.shortened(part.getValue())));
        return new Checksum(
                files.isEmpty() ? requireNonNull(value) : NamedHashes.digest(parts),
                inputs.size() > MAX_RECORDED ? Map.of() : inputs,
                files);
    }
}
