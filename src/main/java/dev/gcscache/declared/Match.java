package dev.gcscache.declared;

import dev.gcscache.archive.Compression;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Version;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.inputs.Directory;
import java.util.List;

/**
 * A version that has everything that a goal asks for.
 *
 * @param complete whether the parts are all that a load without directories would restore
 */
record Match(StoredEntry entry, Version version, List<Part> parts, boolean complete) {
    /** One content, and where it goes. */
    record Part(Directory directory, TreeSource source) {}

    String branch() {
        return entry.at().branch();
    }

    /** The archives in use, where the version is the npm tool's and so lists none. */
    List<String> unlistedArchives() {
        return version.isForeign() && version.compressed()
                ? parts.stream()
                        .map(part -> entry.at().archive(part.directory.name(), Compression.GZIP))
                        .toList()
                : List.of();
    }
}
