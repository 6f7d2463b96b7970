package dev.gcscache.goals.inputs;

import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Fingerprints;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What no rule can say about maven-compiler-plugin: how much of its class path matters depends on the processors and on modules.
 *
 * @param processors the entries of the class path that have one, or a plugin
 * @param onlySearchesJars whether the other released jars serve only javac's search of packages, and so can count by those
 */
record Javac(Fingerprints.Depth depth, boolean isModular, Set<Path> processors, boolean onlySearchesJars) {
    /** These processors load no extension of their own from the class path. */
    private static final Set<String> SELF_CONTAINED = Set.of(
            "lombok", "spring-boot-configuration-processor", "spring-boot-autoconfigure-processor", "log4j-core");

    /** Also adds to the key what only some compilations take. */
    static Javac examine(
            RuleItems items, List<Path> classPath, Map<Path, ArtifactFingerprint> dependencies, KeyParts parts)
            throws IOException {
        String arguments = items.goal().parameters().entrySet().stream()
                .filter(parameter -> parameter.getKey().contains("ompilerArg"))
                .flatMap(parameter -> parameter.getValue().values().stream())
                .map(value -> value.way() + " " + value.text())
                .collect(Collectors.joining(" "));
        boolean hasPath = !items.parameter("annotationProcessorPaths").isEmpty();
        // An argument file may say anything.
        boolean runsClassPath = !items.parameter("annotationProcessors").isEmpty()
                || arguments.matches("(?s).*(Xplugin|processor|\\s@).*");
        Set<Path> offered = new HashSet<>();
        for (Path entry : hasPath ? List.<Path>of() : classPath) {
            if (parts.fingerprints.offersProcessors(entry)) {
                offered.add(entry);
            }
        }
        // With none, a plugin may still start itself, so its jar counts by its version.
        Set<Path> running = items.parameter("proc").contains("none") ? Set.of() : offered;
        for (Path entry : running) {
            ArtifactFingerprint artifact = dependencies.get(entry);
            runsClassPath |= artifact == null
                    || !artifact.isSettled(items.build().repositories())
                    || !SELF_CONTAINED.contains(artifact.name().replaceFirst(".*:", ""));
        }
        boolean modular = parts.hasFileCalled("module-info.java")
                || classPath.stream()
                        .anyMatch(
                                entry -> entry.startsWith(items.goal().layout().buildDirectory())
                                        && parts.finds(entry.resolve(EntryFiles.MODULE)));
        if (modular) {
            parts.add(
                    "the module's version",
                    items.parameter("moduleVersion") + " " + items.texts("${project.version}") + " "
                            + items.parameter("outputTimestamp"));
        }
        Fingerprints.Depth depth = runsClassPath && !hasPath
                ? Fingerprints.Depth.WHOLE
                : hasPath || !running.isEmpty() ? Fingerprints.Depth.DECLARATIONS_AND_METADATA : Fingerprints.Depth.API;
        return new Javac(
                depth,
                modular,
                offered,
                !modular
                        && depth != Fingerprints.Depth.WHOLE
                        && items.parameter("compilerId").equals(List.of("javac")));
    }
}
