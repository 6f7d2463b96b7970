package dev.gcscache.repository;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** Where this build's Maven looks for files, and which it can use. */
public interface LocalRepository {
    Path locate(RemoteFile file);

    /** The ids under which this build may ask for what the repository {@code origin} gave another, as after a change of mirror. */
    Set<String> aliasesOf(String origin);

    /** The repositories of which a build must have one to take a file from {@code origin} unasked. Empty where any will do. */
    default Set<String> sourcesOf(String origin) {
        return Set.of();
    }

    /** Whether {@code content} has the format that the file's name says. {@code thorough} may read all of a large file. */
    default boolean opens(RemoteFile file, Path content, boolean thorough) throws IOException {
        return FileFormats.opens(file, content, thorough);
    }
}
