package dev.gcscache.declared;

import dev.gcscache.files.Selection;
import dev.gcscache.files.Summary;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.ChecksumInputs;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.Place;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.session.BuildState;
import dev.gcscache.session.BuildState.Topic;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.Location;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the goals of one build tell each other about a cache. */
record EarlierGoals(CacheSpec cache, StoreConfig store, Places places, BuildState state) {
    /** A checksum's value, and the hashes of its inputs. */
    private static final Topic<String, Map.Entry<String, Map<String, String>>> CHECKSUMS = new Topic<>("checksums");

    /** By a load that hit, the state of the local Maven repository after it. */
    private static final Topic<String, String> HITS = new Topic<>("hits");

    private static final Topic<String, Boolean> DAMAGED = new Topic<>("damaged entries");

    /** The first module that writes a version, and its directories. */
    private static final Topic<String, Map.Entry<String, List<String>>> WRITERS = new Topic<>("writers");

    /** By a look-up, the fingerprint of the files of others. */
    private static final Topic<String, String> LOOKUPS = new Topic<>("look-ups");

    /** By a directory, the entry of the cache that fills it. */
    private static final Topic<Path, String> FILLED = new Topic<>("filled directories");

    /** Tells this module's use of this cache from all others, whatever the branch. */
    String subject() {
        return String.join(
                "\n",
                FileNames.toText(places.module()),
                endpoint(),
                store.location().url(""),
                cache.own().app(),
                cache.own().cacheName());
    }

    /** Where something about it is kept for later builds. */
    Path note(String ending) {
        return store.home().resolve("records").resolve(Long.toHexString(Hashes.of(subject())) + ending);
    }

    private String endpoint() {
        return store.location() instanceof Location.Bucket
                ? store.gcs().endpoint().toString()
                : "";
    }

    private String entry(String branch) {
        return endpoint() + " " + store.location().url(cache.on(branch).metadata());
    }

    void noteChecksum(ChecksumInputs inputs, @Nullable Checksum checksum) {
        if (checksum != null) {
            state.of(CHECKSUMS).put(subject() + " " + inputs.key(), Map.entry(checksum.value(), checksum.inputs()));
        }
    }

    /** The checksum with which a goal has looked the cache up. */
    Optional<Checksum> checksum(ChecksumInputs inputs) {
        return Optional.ofNullable(state.of(CHECKSUMS).get(subject() + " " + inputs.key()))
                .map(noted -> new Checksum(noted.getKey(), noted.getValue(), Map.of()));
    }

    void noteLoad(Key key, boolean hit) {
        if (hit && key.checksum() != null) {
            state.of(HITS).put(load(key), repositoryState());
        } else {
            state.of(HITS).remove(load(key));
        }
    }

    /** Whether a load has hit the same version, and the local Maven repository, if it is cached, has not grown since. */
    boolean hadHit(Key key) {
        String noted = state.of(HITS).get(load(key));
        return noted != null && noted.equals(repositoryState());
    }

    private String load(Key key) {
        return String.join(
                "\n",
                subject(),
                cache.own().branch(),
                key.value(),
                cache.directories().stream()
                        .map(Directory::key)
                        .sorted()
                        .toList()
                        .toString());
    }

    private String repositoryState() {
        StringBuilder fingerprints = new StringBuilder();
        try {
            for (Place place : places.toStore()) {
                Selection selection = place.target().selection();
                if (selection.addOnly() != null) {
                    fingerprints.append(Summary.of(
                                    place.target().path(),
                                    selection.onlyAdded(),
                                    store.parallelism().threads())
                            .fingerprint());
                }
            }
            return fingerprints.toString();
        } catch (IOException e) {
            return UUID.randomUUID().toString();
        }
    }

    void noteDamage(String branch) {
        state.of(DAMAGED).put(entry(branch), true);
    }

    /** Whether a load has found the entry damaged that a store writes. */
    boolean foundDamage() {
        return state.of(DAMAGED).containsKey(entry(cache.own().branch()));
    }

    void noteRepair() {
        state.of(DAMAGED).remove(entry(cache.own().branch()));
    }

    /** Notes that this module writes the version, and gives another one that does so from other directories. */
    Optional<String> otherWriter(Key key) {
        String module = FileNames.toText(places.module());
        List<String> directories = places.toStore().stream()
                .map(place -> FileNames.toText(place.target().path())
                        + place.directory().patterns())
                .sorted()
                .toList();
        return Optional.ofNullable(state.of(WRITERS)
                        .putIfAbsent(entry(cache.own().branch()) + " " + key.value(), Map.entry(module, directories)))
                .filter(first ->
                        !first.getKey().equals(module) && !first.getValue().equals(directories))
                .map(Map.Entry::getKey);
    }

    private String lookUp(@Nullable Checksum checksum) {
        return String.join(
                "\n",
                entry(cache.own().branch()),
                checksum == null ? "" : checksum.value(),
                paths().toString(),
                cache.patterns());
    }

    private List<String> paths() {
        return places.toStore().stream()
                .map(place -> FileNames.toText(place.target().path()))
                .toList();
    }

    /** If this build has looked the same up before: the fingerprint that the files of others had then. */
    Optional<String> earlierLookUp(@Nullable Checksum checksum) {
        return Optional.ofNullable(state.of(LOOKUPS).get(lookUp(checksum)));
    }

    void noteLookUp(@Nullable Checksum checksum, String fingerprint) {
        state.of(LOOKUPS).put(lookUp(checksum), fingerprint);
        places.targets().stream()
                .filter(target -> !target.vital())
                .forEach(target -> state.of(FILLED)
                        .putIfAbsent(target.path(), entry(cache.own().branch())));
    }

    /** Whether another cache of this build fills the path, or a directory inside it or around it. */
    boolean isFilledByAnother(Path path) {
        return state.of(FILLED).entrySet().stream()
                .filter(filled -> !filled.getValue().equals(entry(cache.own().branch())))
                .map(Map.Entry::getKey)
                .anyMatch(other -> other.startsWith(path) || path.startsWith(other));
    }
}
