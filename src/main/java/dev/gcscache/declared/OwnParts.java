package dev.gcscache.declared;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.files.restore.Retiming;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a cache may delete, replace and store in its directories, given whose each file there is. */
record OwnParts(Ownership ownership, Places places, int threads) {
    /** What a version's key says of the files of others that are here. */
    enum Provenance {
        /** Its work started from exactly these, so what it holds in their place is what the work makes of them. */
        WORK_ON_THE_SAME_FILES,
        /** It was stored beside exactly these, by a goal that did not see the work. */
        BESIDE_THE_SAME_FILES,
        UNKNOWN,
        /** Not even its checksum need be the same. */
        WARM_START
    }

    /** What may be deleted before the work; nothing where the place is itself a file of others. */
    Optional<Place> deletablePart(Place place) throws IOException {
        Place part = ownership.ownPart(place).without(ownership.emptyDirectories());
        return ownership.others().containsKey(place.target().path()) ? Optional.empty() : Optional.of(part);
    }

    /** What a staged tree may replace: the own part, and those files of others that the work overwrote too. */
    Place replaceablePart(Place place, Path staged, Provenance provenance) throws IOException {
        SharedPlace shared = ownership.examine(place);
        List<Path> spared = new ArrayList<>();
        // The key has the content of an input, so a hit that holds another has the result of a formatter.
        Set<Path> inputs =
                ownership.others().isEmpty() || provenance == Provenance.WARM_START ? Set.of() : ownership.inputs();
        boolean holdsSources = false;
        for (Path file : Stream.concat(ownership.others().keySet().stream(), ownership.emptyDirectories().stream())
                .toList()) {
            String name = LocalPaths.below(shared.path(), file);
            Path stored = name == null ? null : FileNames.resolve(staged, name);
            if (stored == null || !Files.exists(stored, NOFOLLOW_LINKS)) {
                spared.add(file);
            } else if (provenance != Provenance.WORK_ON_THE_SAME_FILES
                    && ownership.others().containsKey(file)
                    && !inputs.contains(file)
                    && shared.sources().hold(file)) {
                holdsSources = true;
                if (!Retiming.haveSameContent(stored, file)) {
                    throw refusal("overwrite", file, "Delete the file if it is generated; otherwise leave");
                }
            }
        }
        if (holdsSources && provenance != Provenance.BESIDE_THE_SAME_FILES) {
            // An entry with people's sources may have one that they have deleted since.
            Walker.walk(staged, place.target().selection(), true, threads, (name, stored, stat) -> {
                Path file = FileNames.resolve(shared.path(), name);
                if (!stat.isDirectory() && shared.sources().hold(file) && !Files.exists(file, NOFOLLOW_LINKS)) {
                    throw refusal("bring back", file, "Leave");
                }
            });
        }
        return place.without(spared);
    }

    private CacheException refusal(String harm, Path source, String remedy) {
        return new CacheException(
                "The entry would " + harm + " " + Text.quote(LocalPaths.relative(Places.real(places.module()), source))
                        + ", which lies among the sources and may be written by hand. " + remedy
                        + " it out with excludes, and store the entry again.");
    }

    /** The places to store, without the files of others that the work left untouched. */
    List<Place> storedParts() throws IOException {
        List<Place> parts = new ArrayList<>();
        for (Place place : places.toStore()) {
            SharedPlace shared = ownership.examine(place);
            List<Path> untouched = new ArrayList<>();
            for (Map.Entry<Path, Long> file : ownership.others().entrySet()) {
                Stat now = file.getKey().startsWith(shared.path()) ? Stat.find(file.getKey()) : null;
                // Without a checksum, no key could say that the version lacks the files of other goals.
                if (now != null
                        && now.stamp() == file.getValue()
                        && (ownership.hasChecksum() || shared.sources().hold(file.getKey()))) {
                    untouched.add(file.getKey());
                }
            }
            parts.add(place.without(untouched));
        }
        return parts;
    }

    /** A file of others that the work has deleted, which a hit would not. */
    Optional<Path> deletedByWork() {
        return !ownership.hasChecksum()
                ? Optional.empty()
                : ownership.others().keySet().stream()
                        .filter(file -> !Files.exists(file, NOFOLLOW_LINKS))
                        .findFirst();
    }
}
