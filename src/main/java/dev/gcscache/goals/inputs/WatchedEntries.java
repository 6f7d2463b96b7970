package dev.gcscache.goals.inputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.report.Obstacle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The entries of the class path of tests, or the released jars on that of javac. A name has no version.
 *
 * @param byName those whose content is not settled: the module's own, those of other modules, snapshots and agents. They count file by file, as
 *     the tests ask for them
 * @param releases the jars that count by what the tests ask of them
 * @param pinned those that count by their version, since they are used where the agent does not look
 * @param watchesReleases whether any released jar can count by less than its version
 */
public record WatchedEntries(
        Map<String, Path> byName,
        Map<String, Release> releases,
        Map<String, Release> pinned,
        List<String> order,
        boolean watchesReleases) {
    public static final WatchedEntries NONE = new WatchedEntries(Map.of(), Map.of(), Map.of(), List.of(), false);

    /** Surefire chooses its provider, its engine and their jars by these. */
    private static final Pattern FRAMEWORK =
            Pattern.compile("(junit|org\\.junit(\\.\\w+)?|org\\.testng|org\\.apache\\.maven\\.surefire):.*");

    /** An artifact whose coordinates settle its content. */
    public record Release(String version, Path file) {
        static Release of(ArtifactFingerprint artifact) {
            return new Release(
                    artifact.coordinates().replaceFirst(".*:", ""),
                    Objects.requireNonNullElse(artifact.file(), Path.of("")));
        }

        boolean isJar() {
            return file.toString().endsWith(".jar");
        }
    }

    static WatchedEntries empty(boolean watchesReleases) {
        return new WatchedEntries(
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new ArrayList<>(),
                watchesReleases);
    }

    static String nameOf(ArtifactFingerprint artifact) {
        return artifact.coordinates().replaceFirst("(:jar)?:[^:]*$", "");
    }

    public static WatchedEntries of(RuleItems items) {
        WatchedEntries entries = empty(seesAllUses(items));
        Path module = items.build().baseDir();
        String version = String.join("", items.texts("${project.version}"));
        for (String text : items.texts(Role.RUNTIME_CLASS_PATH)) {
            if (text.endsWith("*")) {
                items.refuse(Obstacle.Kind.CONDITION, "its class path has a pattern");
            }
            LocalPaths.tryResolve(module, text)
                    .ifPresent(path ->
                            entries.add(LocalPaths.relative(module, path).replace("-" + version + ".", "."), path));
        }
        for (ArtifactFingerprint artifact : items.goal().dependencies()) {
            String name = nameOf(artifact);
            if (artifact.isSettled(items.build().repositories())) {
                Release release = Release.of(artifact);
                boolean counts = entries.watchesReleases && release.isJar() && !isFramework(artifact, items);
                (counts ? entries.releases : entries.pinned).put(name, release);
                entries.order.add(name);
            } else {
                entries.add(name, requireNonNull(artifact.file()));
            }
        }
        // The JVM puts an agent at the end of the class path.
        JvmPaths.ownAgents(items).forEach(jar -> entries.add("the agent " + jar.getFileName(), jar));
        return entries;
    }

    /** Otherwise Surefire reads the jars in the JVM of Maven, the JVM does as it starts, or a program may. */
    private static boolean seesAllUses(RuleItems items) {
        return !items.goal().dependencies().isEmpty()
                && hasOneJvm(items)
                && items.parameter("dependenciesToScan").isEmpty()
                && !isModular(items)
                && items.rule().texts(Role.PROGRAMS).isEmpty();
    }

    static boolean hasOneJvm(RuleItems items) {
        return items.parameter("forkCount").equals(List.of("1"))
                && items.parameter("reuseForks").stream().allMatch("true"::equalsIgnoreCase)
                && items.parameter("forkMode").stream().allMatch("once"::equalsIgnoreCase);
    }

    static boolean isModular(RuleItems items) {
        return Stream.of("testClassesDirectory", "classesDirectory", "defaultClassesDirectory")
                .flatMap(name -> items.parameter(name).stream())
                .anyMatch(folder ->
                        Files.exists(items.build().baseDir().resolve(folder).resolve(EntryFiles.MODULE)));
    }

    private static boolean isFramework(ArtifactFingerprint artifact, RuleItems items) {
        return FRAMEWORK.matcher(artifact.name()).matches()
                || Stream.of("junitArtifactName", "junitPlatformArtifactName", "testNGArtifactName")
                        .anyMatch(name -> items.parameter(name).contains(artifact.name()));
    }

    /** Each with its letter for {@link Event#WATCHED}. */
    public Map<Path, Character> letters(RuleItems items) {
        Map<Path, Character> letters = new LinkedHashMap<>();
        // What is asked of a pinned jar would be asked of a new one.
        Stream.concat(releases.values().stream(), pinned.values().stream())
                .filter(jar -> watchesReleases && jar.isJar())
                .forEach(jar -> letters.put(jar.file(), Event.RELEASE));
        byName.values().forEach(entry -> letters.put(entry, isOwn(entry, items) ? Event.ENTRY : Event.LIBRARY));
        return letters;
    }

    /** A library is watched too if it was installed by hand. A module that this build leaves out is a snapshot, or of the same group. */
    private static boolean isOwn(Path entry, RuleItems items) {
        Path group = Path.of(items.goal().module().replaceFirst(":.*", "").replace('.', '/'));
        return entry.toString().contains("-SNAPSHOT")
                || items.build()
                        .repositoryOf(entry)
                        .filter(folder -> !entry.startsWith(folder.resolve(group)))
                        .isEmpty();
    }

    private void add(String name, Path entry) {
        if (!byName.containsValue(entry)) {
            byName.put(name, entry);
            order.add(name);
        }
    }
}
