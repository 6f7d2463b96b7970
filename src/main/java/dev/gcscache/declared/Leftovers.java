package dev.gcscache.declared;

import dev.gcscache.files.restore.Clearing;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Snapshot;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.files.restore.Target;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalRecord;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Files from an earlier run of the work, which this run would leave in place and the store would take for its result.
 *
 * @param note holds what was there before the work. It is a file, since the store may be a goal of another build
 */
record Leftovers(
        LeftoverPolicy policy, Places places, Ownership ownership, LocalRecord note, int threads, Reporter reporter) {
    /** {@code checksum} is a hash of the one that the work started from. */
    private record Before(long checksum, boolean warmStart, Snapshot files) {}

    /**
     * The files that the work did not touch.
     *
     * @param deletable whether {@code leftovers=delete} would have cleared them
     * @param wanted whether they are from a warm start
     */
    record Untouched(List<Path> first, long count, boolean deletable, boolean wanted) {}

    /** What is there now belongs there, as after a hit. */
    void accept() {
        try {
            Files.deleteIfExists(note.file());
        } catch (IOException e) {
            reporter.debug("Cannot delete " + note.file() + ": " + CacheException.reason(e));
        }
    }

    /** Returns the places that it has cleared. */
    List<Place> delete(Key key, Staging staging) throws IOException {
        List<Place> covered = covered(key);
        try (staging) {
            Clearing.clear(targets(covered), staging);
        }
        for (Place place : covered) {
            // The work should start as it does in a fresh checkout. A link, though, is the user's.
            Path path = place.directory().path();
            if (place.target().mode() == RestoreMode.REPLACE
                    && !place.target().vital()
                    && Links.isRealDirectory(path)) {
                try {
                    Files.delete(path);
                } catch (IOException holdsMore) {
                    reporter.debug("Keeping " + path + ": " + CacheException.reason(holdsMore));
                }
            }
        }
        return covered;
    }

    /** Notes what is there before the work. Without a checksum, a cache is meant to accumulate. */
    void note(Key key, boolean warmStart) {
        if (policy == LeftoverPolicy.KEEP || key.checksum() == null) {
            return;
        }
        try {
            Snapshot files = Snapshot.of(targets(covered(key)), threads);
            if (!files.isEmpty()) {
                note.write(out -> files.writeTo(out.number(tag(key)).flag(warmStart)));
            }
        } catch (IOException e) {
            reporter.debug("Cannot note what is there before the work: " + CacheException.reason(e));
        }
    }

    /** The noted files that nothing has touched since. */
    Optional<Untouched> find(Key key) throws IOException {
        Before before = note.read(in -> new Before(in.number(), in.flag(), Snapshot.read(in)))
                .orElse(null);
        if (policy == LeftoverPolicy.KEEP || before == null || before.checksum != tag(key)) {
            return Optional.empty();
        }
        List<Target> targets = targets(covered(key));
        List<Path> first = new ArrayList<>();
        AtomicLong count = new AtomicLong();
        before.files.forEachUntouched(targets, threads, file -> {
            if (count.incrementAndGet() <= Format.SOME) {
                first.add(file);
            }
        });
        boolean deletable = targets.stream().allMatch(target -> target.mode() == RestoreMode.REPLACE);
        return first.isEmpty()
                ? Optional.empty()
                : Optional.of(new Untouched(first, count.get(), deletable, before.warmStart));
    }

    private static long tag(Key key) {
        return Hashes.of(String.valueOf(key.value()));
    }

    /** Without the inputs, the files of others, and a whole module, in which most files are sources. */
    private List<Place> covered(Key key) throws IOException {
        Checksum checksum = key.checksum();
        Set<Path> inputs = checksum == null ? Set.of() : checksum.realFiles();
        List<Place> covered = new ArrayList<>();
        for (Place place : places.named(RestoreMode.REPLACE)) {
            Target target = place.target();
            if (!inputs.contains(target.path())
                    && (!target.vital() || target.selection().isNarrowed())) {
                ownership.parts().deletablePart(place).ifPresent(part -> covered.add(part.without(inputs)));
            }
        }
        return covered;
    }

    private static List<Target> targets(List<Place> places) {
        return places.stream().map(Place::target).toList();
    }
}
