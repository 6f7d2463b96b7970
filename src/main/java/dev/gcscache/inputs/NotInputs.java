package dev.gcscache.inputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Target;
import dev.gcscache.machine.LocalPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a checksum's patterns skip: a key that took in the cached files would change with every restore.
 *
 * @param places skipped as a whole
 * @param parts directories of which only a part is cached
 */
public record NotInputs(Path module, List<Path> places, List<Target> parts) {
    /** Tests real paths. A search that starts in a cached directory means to find inputs there. */
    public Predicate<Path> forSearchIn(Path start) {
        Predicate<Path> skipped = placesAround(start);
        for (Target part : parts) {
            Selection selection = part.selection();
            String startsAt = LocalPaths.below(part.path(), start);
            boolean fromOutside = startsAt == null || module.startsWith(start);
            if (fromOutside || !selection.claimsAllBelow(requireNonNull(startsAt))) {
                skipped = skipped.or(file -> {
                    String path = LocalPaths.below(part.path(), file);
                    return path != null
                            && (selection.claimsAllBelow(path)
                                    || (fromOutside && selection.claims(path) && !Files.isDirectory(file)));
                });
            }
        }
        return skipped;
    }

    /** The same without the parts. */
    public Predicate<Path> placesAround(Path start) {
        List<Path> others =
                places.stream().filter(place -> !start.startsWith(place)).toList();
        return file -> others.stream().anyMatch(file::startsWith);
    }
}
