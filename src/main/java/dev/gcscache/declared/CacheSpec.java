package dev.gcscache.declared;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.Selection;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.session.Build;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Which cache a goal is about, and what it holds.
 *
 * @param label {@code cacheName} as it was given, without the platform
 * @param branches to read, in order; the first is the only one that is written
 */
public record CacheSpec(
        String label,
        Coordinates own,
        List<String> branches,
        List<Directory> directories,
        Selection selection,
        boolean readOnly,
        long maxSize) {
    Coordinates on(String branch) {
        return new Coordinates(own.app(), branch, own.cacheName());
    }

    /** What the work makes is part of it, since a version of other directories cannot stand in for it. */
    WorkKey keyOf(Work work, Build build) {
        Checkout checkout = Checkout.around(build.baseDir());
        Map<String, String> parts = new HashMap<>(work.parts());
        parts.put(
                "directories",
                directories.stream()
                        .map(item -> checkout.holds(item.path()) ? item.key() : item.name())
                        .sorted()
                        .collect(Collectors.joining("\0")));
        if (selection.hasPatterns()) {
            parts.put("patterns", patterns());
        }
        String module = build.artifactId();
        if (module != null && !module.equals(own.app())) {
            parts.put(WorkKey.MODULE, module);
        }
        return WorkKey.of(
                parts,
                work.ignored(),
                work.freeText().stream().collect(Collectors.toMap(part -> part, part -> label + " " + part)));
    }

    /** The patterns as one text, for comparing. */
    String patterns() {
        return selection.includes().written() + " " + selection.excludes().written();
    }

    List<Coordinates> entries() {
        return branches.stream().map(this::on).toList();
    }
}
