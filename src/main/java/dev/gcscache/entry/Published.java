package dev.gcscache.entry;

import dev.gcscache.store.ObjectStore;
import java.util.List;

/**
 * How a store ended.
 *
 * @param generation of the metadata if the version is the latest, and otherwise {@link ObjectStore#ABSENT}
 */
public record Published(Status status, long generation, List<Content> contents) {
    public Content content(String name) {
        return contents.stream()
                .filter(content -> content.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** What has become of the version. */
    public enum Status {
        STORED,
        /** The entry held the same already. */
        UNCHANGED,
        /** A later store has taken the one place that an uncompressed version has. */
        OVERTAKEN
    }
}
