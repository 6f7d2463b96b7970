package dev.gcscache.files.restore;

import dev.gcscache.files.Selection;
import dev.gcscache.files.Summary;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a tree is restored.
 *
 * @param path with symbolic links resolved, so that a link that stands for the directory stays a link
 * @param vital a directory that must never be renamed, such as the module's own or one in which a pattern starts
 */
public record Target(Path path, RestoreMode mode, Selection selection, boolean vital) {
    /** Walks what is there now. */
    public Summary summary(int threads) throws IOException {
        return Summary.of(path, selection, threads);
    }

    /** The same, but empty if it is absent or cannot be read. */
    public Optional<Summary> state(int threads) throws IOException {
        try {
            return Optional.of(summary(threads));
        } catch (FileSystemException goneOrUnreadable) {
            return Optional.empty();
        }
    }
}
