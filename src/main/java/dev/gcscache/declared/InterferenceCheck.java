package dev.gcscache.declared;

import dev.gcscache.files.Summary;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.inputs.Places;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The key is made before the first step, so it knows nothing of what happens between the steps. This notices it. */
final class InterferenceCheck {
    private final StepKeys keys;
    private final Places places;
    private final @Nullable String dependencies;
    private final Set<String> remaining = new HashSet<>();

    /** Each step's parts, as the step before it left them. */
    private final Map<String, Map<String, String>> parts = new HashMap<>();

    /** The cached directories, as the latest step left them. */
    private @Nullable List<Summary> files;

    /** {@code dependencies} is null if the key does not have them. */
    InterferenceCheck(List<Step> steps, @Nullable String dependencies, StepKeys keys, Places places) {
        this.keys = keys;
        this.places = places;
        this.dependencies = dependencies;
        steps.forEach(step -> remaining.add(step.name()));
        noteParts(steps);
    }

    boolean hasSeen(String step) {
        return !remaining.contains(step);
    }

    boolean isLast(String step) {
        return remaining.equals(Set.of(step));
    }

    /** {@code ran} is false for a step that was replayed, which writes no file. */
    void noteAfter(String step, HostProject project, boolean ran) {
        if (remaining.remove(step) && !remaining.isEmpty()) {
            noteParts(project.steps());
        }
        if (ran || files == null) {
            files = places.state();
        }
    }

    private void noteParts(List<Step> steps) {
        steps.stream()
                .filter(step -> remaining.contains(step.name()))
                .forEach(step -> parts.put(step.name(), keys.parts(List.of(step))));
    }

    /** What has changed since the latest step, in words. */
    Optional<String> changeBefore(String arriving, HostProject project) {
        if (files == null) {
            return Optional.empty();
        }
        // A step that comes again may be in a fork, whose project says nothing about the remaining steps.
        Set<String> names = hasSeen(arriving) ? Set.of(arriving) : remaining;
        List<String> changed = Stream.concat(
                        project.steps().stream()
                                .filter(step -> names.contains(step.name()))
                                .flatMap(this::changedParts),
                        hasOtherDependencies(project) ? Stream.of(StepKeys.DEPENDENCIES) : Stream.empty())
                .distinct()
                .toList();
        if (!changed.isEmpty()) {
            return Optional.of(Format.some(changed));
        }
        return files.equals(places.state()) ? Optional.empty() : Optional.of("the cached directories");
    }

    private Stream<String> changedParts(Step step) {
        return NamedHashes.differing(parts.getOrDefault(step.name(), Map.of()), keys.parts(List.of(step))).stream();
    }

    /** A concurrent build may still have been compiling a module that only a later step needs. */
    private boolean hasOtherDependencies(HostProject project) {
        try {
            return dependencies != null && !dependencies.equals(project.dependencies());
        } catch (CacheException unresolved) {
            return true;
        }
    }
}
