package dev.gcscache.goals.inputs;

import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds to a key the files and folders that a JVM's options name, and that it reads where the agent does not look. */
final class JvmPaths {
    private static final Pattern WORD = Pattern.compile("#.*|((?:\"[^\"]*+\"|'[^']*+'|[^\\s\"']++)++)");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'");
    private static final Pattern OPTION_FILE = Pattern.compile("(?:@|-XX:VMOptionsFile=|-XX:Flags=)(.+)");
    private static final Pattern AGENT = Pattern.compile("-(javaagent|agentpath):([^=]+).*");
    private static final Pattern TAKES_NEXT = Pattern.compile("-p|--(upgrade-)?module-path|--patch-module");
    private static final Pattern CLASS_PATH = Pattern.compile(
            "(?:-Xbootclasspath(?:/[ap])?:|(?:-p|--(?:upgrade-)?module-path|--patch-module=[^=]*|-Djava\\.(?:ext|endorsed)\\.dirs)=)(.*)");
    private static final Pattern EARLY_CLASS = Pattern.compile(
            "(-Djava\\.(system\\.class\\.loader|security\\.manager|nio\\.file\\.spi\\.\\w+)|-XX:(SharedArchiveFile|AOTCache))=(?!(allow|disallow|default)$).+");

    private final KeyParts parts;
    private final Collection<Path> watched;
    private final Path directory;
    private final Set<Path> followed = new HashSet<>();
    private boolean loadsEarly;

    JvmPaths(KeyParts parts, Collection<Path> watched) {
        this.parts = parts;
        this.watched = watched;
        this.directory = directoryOf(parts.items);
    }

    /** Whether the options have the JVM load a class of the class path before the agent has started, or from an archive. */
    boolean loadsEarly() {
        return loadsEarly;
    }

    private static List<String> words(String options) {
        return WORD.matcher(options)
                .results()
                .filter(word -> word.group(1) != null)
                .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
                .toList();
    }

    /** The jars of the agents in the {@code argLine}, other than releases. */
    static List<Path> ownAgents(RuleItems items) {
        return words(new JvmSettings(items).options()).stream()
                .map(AGENT::matcher)
                .filter(agent -> agent.matches() && agent.group(1).equals("javaagent"))
                .flatMap(agent -> LocalPaths.tryResolve(directoryOf(items), agent.group(2)).stream())
                .filter(jar -> Files.isRegularFile(jar)
                        && !ArtifactFingerprint.isRelease(jar, items.build().repositories()))
                .toList();
    }

    /** Where the JVM starts. */
    static Path directoryOf(RuleItems items) {
        return FileNames.resolve(items.build().baseDir(), String.join("", items.parameter("workingDirectory")));
    }

    /** A jar that the agent watches counts by its files, so it may be packed again. What is asked of its manifest is seen. */
    void addFile(Path file) throws IOException {
        if (watched.contains(file)) {
            parts.add(parts.nameOf(file), parts.fingerprints.ofEntry(file, Fingerprints.Depth.WHOLE, parts::isOwn));
        } else {
            parts.addFile(file);
        }
    }

    void add(String options) throws IOException {
        List<String> words = words(options);
        for (int at = 0; at < words.size(); at++) {
            boolean joined = at > 0 && TAKES_NEXT.matcher(words.get(at - 1)).matches();
            addOption(joined ? words.get(at - 1) + "=" + words.get(at) : words.get(at));
        }
    }

    private void addOption(String option) throws IOException {
        loadsEarly |= EARLY_CLASS.matcher(option).matches();
        Matcher file = OPTION_FILE.matcher(option);
        Matcher agent = AGENT.matcher(option);
        Matcher classPath = CLASS_PATH.matcher(option);
        if (file.matches()) {
            for (Path path : addPlaces(directory, List.of(file.group(1)))) {
                add(Text.decode(Files.readAllBytes(path)).replaceAll("\\\\\\R\\s*", ""));
            }
        } else if (agent.matches()) {
            for (Path path : addPlaces(directory, List.of(agent.group(2)))) {
                if (agent.group(1).equals("javaagent")) {
                    addBootClassPath(path.toRealPath());
                }
            }
        } else if (classPath.matches()) {
            addPlaces(directory, Text.split(classPath.group(1), File.pathSeparatorChar));
        }
    }

    private void addBootClassPath(Path agent) throws IOException {
        try (JarFile jar = new JarFile(agent.toFile(), false)) {
            String entries = Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new)
                    .getMainAttributes()
                    .getValue("Boot-Class-Path");
            addPlaces(agent.resolveSibling(""), Text.split(Objects.toString(entries, ""), ' '));
        }
    }

    /** Returns the files among them that it meets for the first time. */
    private List<Path> addPlaces(Path start, List<String> texts) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String text : texts) {
            Path path = LocalPaths.tryResolve(start, text).orElse(null);
            if (path == null || path.toString().matches("(?s).*\\$\\{surefire\\.\\w+}.*")) {
                parts.items.refuse(
                        Obstacle.Kind.CONDITION, "an option of its JVM names " + text + ", which cannot be followed");
            } else if (Files.isRegularFile(path) && followed.add(path)) {
                addFile(path);
                files.add(path);
            } else if (Files.isDirectory(path) && !text.isEmpty()) {
                parts.add(parts.nameOf(path), parts.fingerprints.ofEntry(path, Fingerprints.Depth.WHOLE, parts::isOwn));
            }
        }
        return files;
    }
}
