package dev.gcscache.inputs;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Stat;
import dev.gcscache.machine.LocalPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Who else has files in a module, as far as Maven says.
 *
 * @param roots the source and resource roots that are known so far
 * @param earlierOutputs where the goals that came earlier in this build write
 */
public record ModuleLayout(Path buildDirectory, List<Path> roots, List<Path> earlierOutputs, Instant buildStart) {
    /** Where there is no pom to ask. */
    public static ModuleLayout conventional(Path module, Instant buildStart) {
        return new ModuleLayout(module.resolve("target"), List.of(), List.of(), buildStart);
    }

    /** With roots that the project will get. Those in the build directory are left out, since no goal has filled them yet. */
    public ModuleLayout withLaterRoots(List<Path> later) {
        Path target = Places.real(buildDirectory);
        Stream<Path> outside = later.stream().filter(root -> !Places.real(root).startsWith(target));
        return new ModuleLayout(
                buildDirectory, Stream.concat(roots.stream(), outside).toList(), earlierOutputs, buildStart);
    }

    /** Whether a change at this time, in nanoseconds, happened during this build. */
    public boolean isRecent(long changed) {
        return Instant.EPOCH.plusNanos(changed).isAfter(buildStart);
    }

    /** Whether a goal that came earlier may have files in a real path, though it found no reason to write them again. */
    public boolean hasEarlierOutputIn(Path path) {
        Path target = Places.real(buildDirectory);
        // A root in the build directory was added by the generator that fills it.
        return Stream.concat(
                        earlierOutputs.stream().map(Places::real),
                        roots.stream().map(Places::real).filter(root -> root.startsWith(target)))
                .filter(output -> !target.startsWith(output))
                .anyMatch(output -> output.startsWith(path) || path.startsWith(output));
    }

    /** Whether an earlier build has left anything that a goal might take for current. No goal sees a restore's own files. */
    public boolean isUsed() {
        Path target = Places.real(buildDirectory);
        try (Stream<Path> files = Files.find(
                target,
                Integer.MAX_VALUE,
                (file, attributes) -> attributes.isRegularFile()
                        && !HiddenFolders.isOrIsBelowOne(LocalPaths.relative(target, file)))) {
            for (Iterator<Path> each = files.iterator(); each.hasNext(); ) {
                if (!isRecent(Stat.of(each.next()).changed())) {
                    return true;
                }
            }
            return false;
        } catch (IOException | UncheckedIOException e) {
            return Files.exists(buildDirectory);
        }
    }
}
