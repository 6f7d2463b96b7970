package dev.gcscache.goals.inputs;

import dev.gcscache.goals.rules.Role;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.machine.LocalPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds class paths to a key: a compiler's by their API, and all others whole. */
record ClassPathParts(RuleItems items, KeyParts parts) {
    void add() throws IOException {
        List<Path> compile = entries(Role.COMPILE_CLASS_PATH);
        List<Path> runtime = new ArrayList<>(entries(Role.RUNTIME_CLASS_PATH));
        Map<Path, ArtifactFingerprint> dependencies = new LinkedHashMap<>();
        items.goal()
                .dependencies()
                .forEach(artifact ->
                        Optional.ofNullable(artifact.file()).ifPresent(file -> dependencies.put(file, artifact)));
        if (compile.isEmpty()
                && runtime.isEmpty()
                && !items.rule().texts(Role.IGNORE).contains(RuleItems.DEPENDENCIES)) {
            runtime.addAll(dependencies.keySet());
        }
        Javac javac = items.rule().texts(Role.ENVIRONMENT).contains("javac")
                ? Javac.examine(items, compile, dependencies, parts)
                : new Javac(
                        items.rule().texts(Role.ENVIRONMENT).contains("kotlinc")
                                ? Fingerprints.Depth.CODE
                                : Fingerprints.Depth.API,
                        false,
                        Set.of(),
                        false);
        parts.classPath = WatchedEntries.empty(javac.onlySearchesJars());
        for (Path entry : compile) {
            if (addSearched(entry, dependencies.get(entry), javac.processors())) {
                continue;
            }
            // Whatever else a processor reads in a folder is seen.
            boolean isWatched = javac.depth() == Fingerprints.Depth.WHOLE && Files.isDirectory(entry);
            addEntry(
                    entry,
                    dependencies.get(entry),
                    isWatched ? Fingerprints.Depth.CODE : javac.depth(),
                    javac.isModular());
        }
        for (Path entry : runtime) {
            addEntry(entry, dependencies.get(entry), Fingerprints.Depth.WHOLE, false);
        }
    }

    /** False unless it is a released jar that counts by the packages which javac looks for. A processor counts by its version. */
    private boolean addSearched(Path entry, @Nullable ArtifactFingerprint artifact, Set<Path> processors) {
        if (!parts.classPath.watchesReleases()
                || artifact == null
                || !artifact.isSettled(items.build().repositories())
                || !WatchedEntries.Release.of(artifact).isJar()
                || processors.contains(entry)) {
            return false;
        }
        parts.classPath.releases().put(WatchedEntries.nameOf(artifact), WatchedEntries.Release.of(artifact));
        parts.classPath.order().add(WatchedEntries.nameOf(artifact));
        return true;
    }

    void addArtifacts() throws IOException {
        for (String name : items.artifacts()) {
            GoalHost.Parameter parameter = items.goal().parameters().get(name);
            for (ArtifactFingerprint artifact : parameter != null
                    ? items.goal().resolve(parameter)
                    : name.equals(RuleItems.DEPENDENCIES)
                            ? items.goal().allDependencies()
                            : List.<ArtifactFingerprint>of()) {
                Path file = artifact.file();
                parts.add(name, file == null ? artifact.coordinates() : hash(file, artifact, Fingerprints.Depth.WHOLE));
            }
        }
    }

    private List<Path> entries(Role role) {
        return items.rule().texts(role).stream()
                .flatMap(item -> items.paths(item).stream())
                .distinct()
                .flatMap(text -> LocalPaths.tryResolve(items.build().baseDir(), text).stream())
                .toList();
    }

    /** Each entry has a part of its own, so that a miss can name it. An empty one is as good as none. */
    private void addEntry(Path entry, @Nullable ArtifactFingerprint artifact, Fingerprints.Depth depth, boolean modular)
            throws IOException {
        String hash = hash(entry, artifact, depth);
        if (modular
                && (artifact == null
                        ? parts.finds(entry.resolve(EntryFiles.MODULE))
                        : !artifact.isSettled(items.build().repositories()))) {
            hash += parts.fingerprints.ofModule(entry);
        }
        if (!hash.isEmpty()) {
            String name = artifact == null ? parts.nameOf(entry) : artifact.name();
            parts.add(
                    depth == Fingerprints.Depth.WHOLE
                                    || depth == Fingerprints.Depth.CODE
                                    || (artifact != null
                                            && artifact.isSettled(items.build().repositories()))
                            ? name
                            : "the API of " + name,
                    hash);
            parts.add("the class path's order", name);
            parts.classPath.order().add(name);
        }
    }

    private String hash(Path entry, @Nullable ArtifactFingerprint artifact, Fingerprints.Depth depth)
            throws IOException {
        if (artifact != null && artifact.isSettled(items.build().repositories())) {
            return artifact.coordinates();
        }
        (depth == Fingerprints.Depth.WHOLE || Files.isRegularFile(entry) ? parts.covered : parts.classFolders)
                .add(entry);
        if (depth == Fingerprints.Depth.WHOLE
                && Files.isRegularFile(entry)
                && !items.rule().texts(Role.REWRITES).isEmpty()) {
            // A goal that makes one jar of several takes their manifests and poms too.
            return parts.fingerprints.ofContent(entry);
        }
        return parts.fingerprints.ofEntry(
                entry,
                depth,
                file -> parts.isOwn(file)
                        || isOfLaterRelease(file)
                        || (depth == Fingerprints.Depth.CODE && isHiddenBySource(entry, file)));
    }

    /** In a used checkout, a later execution's classes for a newer Java lie among the outputs, where no compiler looks. */
    private boolean isOfLaterRelease(Path file) {
        String name = LocalPaths.relative(items.build().baseDir(), file);
        return name.contains("/META-INF/versions/")
                && parts.outputs.areas().has(Role.OUTPUTS, name)
                && !parts.outputs.fromThisBuild().contains(name);
    }

    /** Kotlin reads the module's Java from its sources, whatever javac has left in an earlier build. */
    private boolean isHiddenBySource(Path folder, Path file) {
        String source = LocalPaths.relative(folder, file).replaceFirst("(\\$[^/]*)?\\.class$", ".java");
        return parts.hasSource(source);
    }
}
