package dev.gcscache.report;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.Selection;
import dev.gcscache.session.Build;
import dev.gcscache.store.Location;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The cache that some events are about.
 *
 * @param label {@code cacheName} as it was given
 * @param own the entry that the build writes
 */
public record CacheSubject(String label, Location location, Coordinates own, Selection selection) {
    /** Hands each event to every reader. */
    public Consumer<CacheEvent> readers(Build build) {
        String name = label + " in " + Objects.toString(build.artifactId(), own.app());
        BuildSummary summary = new BuildSummary(build.state());
        return new CacheLog(this, build).andThen(event -> summary.note(name, event));
    }

    String url(String branch) {
        return location.url(new Coordinates(own.app(), branch, own.cacheName()).metadata());
    }

    String ownUrl() {
        return url(own.branch());
    }
}
