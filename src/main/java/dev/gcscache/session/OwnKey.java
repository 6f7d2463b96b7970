package dev.gcscache.session;

import dev.gcscache.store.gcs.KeySource;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The credentials that a goal's own parameters name.
 *
 * @param file where the key lies, if in a file; it is kept out of every cache
 */
public record OwnKey(KeySource source, @Nullable Path file) {}
