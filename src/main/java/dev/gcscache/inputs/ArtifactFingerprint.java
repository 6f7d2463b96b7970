package dev.gcscache.inputs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells artifacts apart: by their coordinates where a repository settles those, and otherwise by content.
 *
 * @param name the groupId and the artifactId
 * @param coordinates all of them, with the base version
 * @param mayChange whether it is a SNAPSHOT, or comes from a repository inside the project
 * @param file null if Maven has not resolved it
 * @param packedLater files that a module's folder of classes lacks and its jar will have, by their names there
 */
public record ArtifactFingerprint(
        String name,
        String coordinates,
        boolean mayChange,
        @Nullable Path file,
        Map<String, Path> packedLater) {
    /** False for what may change, a module of this build, and whatever was installed on this machine. */
    public boolean isSettled(List<Path> repositories) {
        return file == null
                || (!mayChange
                        && repositories.stream().anyMatch(file::startsWith)
                        && !wasInstalled(requireNonNull(file.getParent())));
    }

    /** The same for a file of which only the path is known. */
    public static boolean isRelease(Path file, List<Path> repositories) {
        return new ArtifactFingerprint("", "", file.toString().contains("-SNAPSHOT"), file, Map.of())
                .isSettled(repositories);
    }

    /** Whether this machine has installed the version with this folder. Maven lists those beside the folders. */
    public static boolean wasInstalled(Path version) {
        Path list = version.resolveSibling("maven-metadata-local.xml");
        try {
            String text = Files.exists(list) ? Files.readString(list, ISO_8859_1) : null;
            return text != null && (text.contains(">" + version.getFileName() + "<") || !text.contains("</versions>"));
        } catch (IOException unreadable) {
            return true;
        }
    }

    public String text(List<Path> repositories) {
        try {
            return isSettled(repositories)
                    ? coordinates
                    : name + " " + ContentHash.of(requireNonNull(file), packedLater);
        } catch (IOException e) {
            throw CacheException.local("read " + coordinates, e);
        }
    }
}
