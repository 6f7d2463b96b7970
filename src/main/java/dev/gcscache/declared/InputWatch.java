package dev.gcscache.declared;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Stat;
import dev.gcscache.inputs.Checksum;
import dev.gcscache.inputs.InputChange;
import dev.gcscache.inputs.Key;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.LocalRecord;
import dev.gcscache.session.BuildState;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Notices that an input changed between a miss and the store, even if it was changed back.
 *
 * @param note holds the checksum of a load that missed, since the store may be a goal of another build
 */
record InputWatch(ModuleCache cache, LocalRecord note) {
    /** By a cache and its inputs, the stamp of each input when the work began. */
    private static final BuildState.Topic<String, Map<String, Long>> STAMPS = new BuildState.Topic<>("input stamps");

    /** Package managers write these again with the same content. */
    private static final Pattern REWRITTEN = Pattern.compile(
            "(?i)(.*/)?(.*[.-]lock(b|\\.json|\\.yaml)?|package\\.json|npm-shrinkwrap\\.json|go\\.(mod|sum))");

    /** The work is about to begin. */
    void begin(Key key) {
        Checksum checksum = key.checksum();
        if (checksum != null) {
            Predicate<Path> cached = cache.places().cachedFiles();
            Map<String, Long> stamps = new HashMap<>();
            checksum.files().forEach((name, file) -> {
                // So do formatters, whose inputs are what is cached.
                if (!REWRITTEN.matcher(name).matches() && !cached.test(Places.real(file))) {
                    stamps.put(name, stamp(file));
                }
            });
            cache.build().state().of(STAMPS).put(subject(), stamps);
        }
    }

    /** For a later build's store: the checksum with which a load has missed, or null if none waits for its store. */
    void leave(@Nullable String missed) {
        try {
            if (missed == null) {
                Files.deleteIfExists(note.file());
            } else {
                note.write(out -> out.text(tag()).text(missed));
            }
        } catch (IOException e) {
            cache.build().reporter().debug("Cannot write " + note.file() + ": " + CacheException.reason(e));
        }
    }

    /** What has changed, if anything has. The list is empty where that is not known. */
    Optional<List<InputChange>> changes(Key key) {
        Checksum before = key.checksum();
        if (before == null) {
            return Optional.empty();
        } else if (note.read(in -> in.text().equals(tag()) && !in.text().equals(before.value()))
                .orElse(false)) {
            return Optional.of(List.of());
        }
        Checksum now;
        try {
            now = requireNonNull(cache.checksum());
        } catch (ConfigException gone) {
            return Optional.of(List.of(new InputChange("one", InputChange.Kind.GONE)));
        }
        if (!now.value().equals(before.value())) {
            return Optional.of(now.changesFrom(before.value(), before.inputs()));
        }
        Map<String, Long> stamps = cache.build().state().of(STAMPS).getOrDefault(subject(), Map.of());
        return Optional.of(now.files().entrySet().stream()
                        .filter(input -> stamps.containsKey(input.getKey())
                                && stamps.get(input.getKey()) != stamp(input.getValue()))
                        .map(input -> new InputChange(input.getKey(), InputChange.Kind.REWRITTEN))
                        .toList())
                .filter(changes -> !changes.isEmpty());
    }

    private String subject() {
        return cache.earlier().subject() + cache.request().inputs().key();
    }

    private String tag() {
        return NamedHashes.hash(cache.request().inputs().key());
    }

    private static long stamp(Path file) {
        try {
            Stat stat = Stat.of(file.toRealPath());
            // Commands often run chmod +x on their script, which moves its change time.
            return (stat.mode() & 0100) != 0 ? stat.modified() : stat.stamp();
        } catch (IOException gone) {
            return 0;
        }
    }
}
