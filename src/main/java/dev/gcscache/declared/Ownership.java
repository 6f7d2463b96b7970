package dev.gcscache.declared;

import dev.gcscache.files.Summary;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Target;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.InputHash;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.Places;
import dev.gcscache.inputs.SourceFolders;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Whose the files in a cache's directories are. A directory is the cache's alone unless it lies among the sources or other
 * goals write there. In a shared one, only those files are the cache's that it has seen its work or a restore create.
 */
public final class Ownership {
    private final Places places;
    private final ModuleLayout layout;
    private final Path noteFile;
    private final int threads;
    private final Reporter reporter;
    private final Map<Path, SharedPlace> examined = new HashMap<>();
    private final Map<Path, Optional<Summary>> summaries = new HashMap<>();
    private final SortedMap<Path, Long> others = new TreeMap<>();
    private final Map<Path, Long> own = new HashMap<>();
    private final List<Path> emptyDirectories = new ArrayList<>();
    private OwnershipNote earlier = OwnershipNote.NONE;
    private Predicate<Path> earlierCaches = path -> false;
    private @Nullable Checksum checksum;
    private String fingerprint = "";
    private boolean resumed;
    private boolean rolledBack;
    private boolean gitIsSilent;

    public Ownership(Places places, ModuleLayout layout, Path noteFile, int threads, Reporter reporter) {
        this.places = places;
        this.layout = layout;
        this.noteFile = noteFile;
        this.threads = threads;
        this.reporter = reporter;
    }

    /**
     * Looks at the named directories before a look-up. The work may read the files of others, so they belong in its key.
     *
     * @param cachedEarlier tells whether another cache of this build overlaps a path
     * @param excluded the files whose content must stay out of the key
     * @param afterRollBack whether a killed restore was just undone, which makes old files look new
     * @return the fingerprint of the files of others, or an empty text if there are none
     */
    public String survey(
            @Nullable Checksum ofInputs,
            RestoreMode mode,
            Predicate<Path> cachedEarlier,
            Predicate<Path> excluded,
            boolean afterRollBack)
            throws IOException {
        rolledBack = afterRollBack;
        earlier = OwnershipNote.read(noteFile);
        earlierCaches = cachedEarlier;
        checksum = ofInputs;
        for (Place place : places.named(mode)) {
            examine(place);
        }
        takeFingerprint(excluded);
        write();
        return fingerprint;
    }

    /**
     * For a store that no look-up went before. A source is then someone's unless this build or the cache has written it. A whole
     * module is asked for with its sources.
     */
    public String surveyAfterWork(Predicate<Path> excluded) throws IOException {
        for (Place place : places.named(RestoreMode.MERGE)) {
            SharedPlace shared = examine(place);
            if (!shared.path().equals(module()) || place.target().selection().isNarrowed()) {
                shared.list(threads).files().forEach((file, stat) -> {
                    if (shared.sources().hold(file)
                            && !layout.isRecent(stat.changed())
                            && !Objects.equals(own.get(file), stat.stamp())) {
                        others.put(file, stat.stamp());
                    }
                });
            }
        }
        takeFingerprint(excluded);
        return fingerprint;
    }

    public Optional<Path> fileOfOthers() {
        return others.keySet().stream().findFirst();
    }

    private void takeFingerprint(Predicate<Path> excluded) throws IOException {
        if (checksum != null && !others.isEmpty()) {
            Set<Path> inputs = inputs();
            SortedMap<String, String> hashes = new TreeMap<>();
            for (Path file : others.keySet()) {
                if (!inputs.contains(file)) {
                    hashes.put(LocalPaths.relative(module(), file), excluded.test(file) ? "" : InputHash.ofName(file));
                }
            }
            fingerprint = hashes.isEmpty() ? "" : NamedHashes.ofFiles(hashes);
        }
    }

    /**
     * Goes on from an earlier look-up with this checksum, for a store or for a lifecycle that comes by again. Returns its
     * fingerprint, or nothing if there was none or it found nothing shared.
     */
    public Optional<String> resume(@Nullable Checksum ofInputs) {
        earlier = OwnershipNote.read(noteFile);
        checksum = ofInputs;
        resumed = true;
        own.putAll(earlier.own());
        if (!earlier.checksum().equals(tag())) {
            return Optional.empty();
        }
        others.putAll(earlier.others());
        fingerprint = earlier.fingerprint();
        return Optional.of(fingerprint);
    }

    SharedPlace examine(Place place) throws IOException {
        Path path = place.target().path();
        SharedPlace shared = examined.get(path);
        if (shared == null) {
            SourceFolders sources =
                    new SourceFolders(module(), Checkout.around(module()).top(), layout, path);
            sources.add(List.of(module().resolve("pom.xml")));
            sources.add(knownToGit(path));
            shared = new SharedPlace(
                    place, sources, resumed ? earlier.besideGoals().contains(path) : isBesideGoals(place));
            if (!resumed) {
                divide(shared);
            }
            examined.put(path, shared);
        }
        return shared;
    }

    private List<Path> knownToGit(Path place) {
        if (place.startsWith(Places.real(layout.buildDirectory()))) {
            return List.of();
        }
        Optional<List<Path>> files = GitFiles.below(Checkout.around(module()).top(), place);
        gitIsSilent |= files.isEmpty();
        return files.orElse(List.of());
    }

    /** Whether a directory may have people's files that are not known as such. One with an input or a {@code src} is a project. */
    public boolean mayHideSources() {
        Set<Path> inputs = inputs();
        return gitIsSilent
                || examined.values().stream()
                        .filter(shared -> shared.place().directory().patterns().isEmpty()
                                && !shared.sources().hold(shared.path()))
                        .map(SharedPlace::path)
                        .filter(path -> !path.startsWith(Places.real(layout.buildDirectory())))
                        .anyMatch(path -> Files.isDirectory(path.resolve("src"))
                                || inputs.stream().anyMatch(input -> input.startsWith(path)));
    }

    private boolean isBesideGoals(Place place) throws IOException {
        Target target = place.target();
        // Nothing is deleted in a whole module, nor in a cache that accumulates.
        if ((target.vital() && !target.selection().isNarrowed())
                || (checksum == null && target.mode() == RestoreMode.MERGE)) {
            return false;
        } else if (!target.vital() && (layout.hasEarlierOutputIn(target.path()) || earlierCaches.test(target.path()))) {
            return true;
        } else if (earlier.besideGoals().contains(target.path())
                && earlier.others().keySet().stream()
                        .anyMatch(file -> file.startsWith(target.path()) && Files.exists(file))) {
            return true;
        }
        return !rolledBack
                && summaryOf(target)
                        .filter(now -> layout.isRecent(now.lastChange()))
                        .isPresent();
    }

    private void divide(SharedPlace shared) throws IOException {
        SharedPlace.Content content = shared.list(threads);
        emptyDirectories.addAll(content.emptyDirectories());
        content.files().forEach((file, stat) -> {
            Long made = earlier.own().get(file);
            // Whoever edits a source makes it theirs. Elsewhere, builds without the cache rewrite its files.
            boolean isOwn = made != null
                    && (made == stat.stamp() || !(shared.sources().hold(file) || layout.isRecent(stat.changed())));
            (isOwn ? own : others).put(file, stat.stamp());
        });
        if (shared.isShared()) {
            summaries.remove(shared.path());
        }
    }

    /** The place without the files of others. */
    public Place ownPart(Place place) throws IOException {
        examine(place);
        return place.without(others.keySet());
    }

    /** The state of that part when it was first asked for; empty if it is absent or cannot be read. */
    public Optional<Summary> ownState(Place place) throws IOException {
        return summaryOf(ownPart(place).target());
    }

    /** Whether the directories held a file that is nobody else's when they were first looked at. */
    public boolean hasOwnFiles() throws IOException {
        for (Place place : places.named(RestoreMode.MERGE)) {
            if (ownState(place).filter(state -> state.files() > 0).isPresent()) {
                return true;
            }
        }
        return false;
    }

    private Optional<Summary> summaryOf(Target target) throws IOException {
        Optional<Summary> summary = summaries.get(target.path());
        if (summary == null) {
            summary = target.state(threads);
            summaries.put(target.path(), summary);
        }
        return summary;
    }

    OwnParts parts() {
        return new OwnParts(this, places, threads);
    }

    /** The stamp of each file of others, as it was before the work. */
    Map<Path, Long> others() {
        return others;
    }

    /** In the shared places. */
    List<Path> emptyDirectories() {
        return emptyDirectories;
    }

    boolean hasChecksum() {
        return checksum != null;
    }

    /** Notes the files that are the cache's after some work or a restore. Without {@code claimsNew}, none becomes so. */
    public void noteOwnFiles(boolean claimsNew) {
        try {
            for (Place place : resumed ? places.named(RestoreMode.MERGE) : List.<Place>of()) {
                examine(place);
            }
            for (SharedPlace shared : examined.values()) {
                if (shared.isShared()) {
                    // What has been made since is new to git too.
                    shared.sources().add(knownToGit(shared.path()));
                }
                shared.list(threads).files().forEach((file, stat) -> {
                    if (!others.containsKey(file) && (claimsNew || own.containsKey(file))) {
                        own.put(file, stat.stamp());
                    }
                });
            }
            write();
        } catch (IOException e) {
            reporter.debug("Cannot note which files are the cache's own: " + CacheException.reason(e));
        }
    }

    private void write() {
        Set<Path> besideGoals = examined.values().stream()
                .filter(SharedPlace::besideGoals)
                .map(SharedPlace::path)
                .collect(Collectors.toSet());
        try {
            if (examined.values().stream().anyMatch(SharedPlace::isShared)) {
                new OwnershipNote(tag(), fingerprint, besideGoals, own, others).write(noteFile);
            } else if (!examined.isEmpty()) {
                Files.deleteIfExists(noteFile);
            }
        } catch (IOException e) {
            reporter.debug("Cannot write " + noteFile + ": " + CacheException.reason(e));
        }
    }

    private String tag() {
        return checksum == null ? "" : NamedHashes.hash(checksum.value());
    }

    Set<Path> inputs() {
        return checksum == null ? Set.of() : checksum.realFiles();
    }

    private Path module() {
        return Places.real(places.module());
    }
}
