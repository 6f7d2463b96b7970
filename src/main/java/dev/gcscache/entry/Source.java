package dev.gcscache.entry;

import dev.gcscache.files.restore.TreeBuilder;
import java.io.IOException;
import java.nio.file.Path;

/** One content of an entry, found in the store and not yet downloaded. */
public interface Source {
    /** Equal for equal content, wherever it is stored. */
    String identity();

    /** The unpacked size, or -1 if it is not known. */
    long bytes();

    /** The number of names, or -1 if it is not known. */
    long entries();

    /**
     * Adds everything to the tree, and returns only if all of it was verified.
     *
     * @param local where the tree will go; equal files there need not be downloaded
     */
    void fill(TreeBuilder tree, Path local) throws IOException;
}
