package dev.gcscache.files.restore;

import java.io.IOException;
import java.nio.file.Path;

/**
 * One content of an entry, found in the store and not yet downloaded.
 *
 * @param identity equal for equal content, wherever it is stored
 * @param bytes the unpacked size, or -1 if it is not known
 * @param entries the number of names, or -1 if it is not known
 */
public record TreeSource(String identity, long bytes, long entries, Filler filler) {
    /** Adds everything to a tree, and returns only if all of it was verified. */
    @FunctionalInterface
    public interface Filler {
        /** {@code local} is where the tree will go; equal files there need not be downloaded. */
        void fill(TreeBuilder tree, Path local) throws IOException;
    }
}
