package dev.gcscache.files.restore;

import dev.gcscache.files.Selection;
import java.nio.file.Path;

/**
 * Where a tree is restored.
 *
 * @param path with symbolic links resolved, so that a link that stands for the directory stays a link
 * @param vital a directory that must never be renamed, such as the module's own or one in which a pattern starts
 */
public record Target(Path path, RestoreMode mode, Selection selection, boolean vital) {}
