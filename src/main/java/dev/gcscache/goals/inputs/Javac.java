package dev.gcscache.goals.inputs;

import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What no rule can say about maven-compiler-plugin: which of its class path matters depends on the processors and on modules.
 *
 * @param hasProcessors also true for a plugin of the compiler, such as Error Prone
 * @param areKnown whether all of those are known to read no other resources than their metadata
 * @param runsClassPath whether javac may run any code of the class path
 */
record Javac(boolean hasProcessors, boolean areKnown, boolean runsClassPath, boolean isModular) {
    static final Javac PLAIN = new Javac(false, true, false, false);

    /** These load no extension of their own from the class path either. */
    private static final Set<String> SELF_CONTAINED = Set.of(
            "lombok", "spring-boot-configuration-processor", "spring-boot-autoconfigure-processor", "log4j-core");

    private static final Set<String> EXTENSIBLE = Set.of(
            "mapstruct-processor",
            "lombok-mapstruct-binding",
            "error_prone_core",
            "nullaway",
            "auto-service",
            "auto-value");

    /** Also adds to the key what only some compilations read. */
    static Javac examine(
            RuleItems items, List<Path> classPath, Map<Path, ArtifactFingerprint> dependencies, KeyParts parts)
            throws IOException {
        String arguments = Stream.of(
                        "compilerArgs",
                        "compilerArgument",
                        "compilerArguments",
                        "testCompilerArgument",
                        "testCompilerArguments")
                .flatMap(name -> Stream.ofNullable(items.goal().parameters().get(name)))
                .flatMap(parameter -> parameter.values().stream())
                .map(value -> value.way() + " " + value.text())
                .collect(Collectors.joining(" "));
        boolean hasPath = !items.parameter("annotationProcessorPaths").isEmpty();
        // An argument file may say anything.
        boolean named = !items.parameter("annotationProcessors").isEmpty()
                || arguments.matches("(?s).*(Xplugin|processor|\\s@).*");
        boolean offered = false;
        boolean offersUnknown = false;
        for (Path entry : hasPath || items.parameter("proc").contains("none") ? List.<Path>of() : classPath) {
            if (parts.fingerprints().offersProcessors(entry)) {
                ArtifactFingerprint artifact = dependencies.get(entry);
                offered = true;
                offersUnknown |= artifact == null
                        || !artifact.isSettled(items.build().repository())
                        || !SELF_CONTAINED.contains(artifact.name().replaceFirst(".*:", ""));
            }
        }
        boolean runsClassPath = !hasPath && (named || offersUnknown);
        boolean modular = parts.hasFile(name -> name.endsWith("/module-info.java"))
                || classPath.stream()
                        .anyMatch(
                                entry -> entry.startsWith(items.goal().layout().buildDirectory())
                                        && Files.exists(entry.resolve("module-info.class"))
                                        && !parts.isOwn(entry.resolve("module-info.class")));
        Javac javac = new Javac(hasPath || named || offered, hasKnownPath(items), runsClassPath, modular);
        if (modular) {
            parts.add(
                    "the module's version",
                    items.parameter("moduleVersion") + " " + items.texts("${project.version}") + " "
                            + items.parameter("outputTimestamp"));
        }
        if (javac.hasProcessors) {
            addLombokSettings(items.build().baseDir(), parts);
        }
        return javac;
    }

    private static boolean hasKnownPath(RuleItems items) {
        return Stream.ofNullable(items.goal().parameters().get("annotationProcessorPaths"))
                .flatMap(parameter -> parameter.values().stream())
                .filter(value -> value.way().matches("/[^/]+/artifactId")
                        && !value.text().isEmpty())
                .allMatch(value -> SELF_CONTAINED.contains(value.text()) || EXTENSIBLE.contains(value.text()));
    }

    private static void addLombokSettings(Path module, KeyParts parts) throws IOException {
        for (String root : List.copyOf(parts.roots())) {
            for (Path folder = FileNames.resolve(module, root).normalize();
                    folder != null;
                    folder = folder.getParent()) {
                if (Files.isRegularFile(folder.resolve("lombok.config"))) {
                    parts.addFile(folder.resolve("lombok.config"), true);
                }
            }
        }
    }

    /** A processor also reads the resources that have been copied to the module's own folders. */
    Fingerprints.Depth depthOf(boolean isDependency) {
        if (runsClassPath || !hasProcessors) {
            return runsClassPath ? Fingerprints.Depth.WHOLE : Fingerprints.Depth.API;
        }
        return areKnown
                ? Fingerprints.Depth.DECLARATIONS_AND_METADATA
                : isDependency ? Fingerprints.Depth.DECLARATIONS : Fingerprints.Depth.DECLARATIONS_AND_RESOURCES;
    }
}
