package dev.gcscache.admin;

import dev.gcscache.entry.Content;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.LastUsed;
import dev.gcscache.entry.Layers;
import dev.gcscache.entry.Metadata;
import dev.gcscache.entry.Origin;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Version;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.Text;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One entry, with the objects that a listing showed for it. */
final class ListedEntry {
    private final StoredEntry entry;
    private final ObjectInfo metadataObject;
    private final Coordinates at;

    /** Under the classic names. */
    private long sharedSize;

    private long sharedObjects;

    /** The archives that the versions name, and those of them that exist. */
    private final Set<String> declared = new HashSet<>();

    private final Map<String, ObjectInfo> archives = new HashMap<>();

    ListedEntry(StoredEntry entry, ObjectInfo metadataObject) {
        this.entry = entry;
        this.metadataObject = metadataObject;
        this.at = named(entry);
        entry.versions().stream()
                .filter(version -> !version.isInPlace())
                .forEach(version -> declared.addAll(version.objects(at)));
        Stream.ofNullable(entry.layers())
                .flatMap(layers -> layers.layers().stream())
                .forEach(layer -> declared.add(at.layer(layer.id())));
    }

    /** The path alone cannot show whether a slash belongs to the branch or to the cache's name. */
    private static Coordinates named(StoredEntry entry) {
        String path = entry.at().toString();
        String cacheName = entry.layers() != null
                ? entry.layers().cacheName()
                : entry.metadata() == null ? "" : entry.metadata().cacheName();
        return path.endsWith("/" + cacheName)
                ? new Coordinates(
                        entry.at().app(), path.substring(0, path.length() - cacheName.length() - 1), cacheName)
                : entry.at();
    }

    StoredEntry entry() {
        return entry;
    }

    Coordinates at() {
        return at;
    }

    /** The cache's name without what {@code perPlatform} has added. */
    String label() {
        return entry.versions().stream()
                .findFirst()
                .map(Version::origin)
                .map(origin -> at.cacheName().replaceFirst(Pattern.quote("-" + origin.platform()) + "$", ""))
                .orElse(at.cacheName());
    }

    /** Our entries claim what their metadata declares, and others everything below their prefix. */
    boolean claims(ObjectInfo object) {
        Metadata metadata = entry.metadata();
        if (entry.isNewer()) {
            return true;
        } else if (entry.layers() != null) {
            return declared.contains(object.name());
        } else if (Coordinates.isWrittenOnce(object.name())) {
            return declared.contains(object.name()) || (metadata == null && !Coordinates.isStaged(object.name()));
        }
        return metadata == null
                || metadata.classicNames().stream()
                        .anyMatch(classicName -> classicName.isUnlisted() || classicName.uses(at, object.name()));
    }

    void add(ObjectInfo object) {
        if (declared.contains(object.name())) {
            archives.put(object.name(), object);
        } else {
            sharedSize += object.size();
            sharedObjects++;
        }
    }

    /** The latest first. An entry without a readable version has one row all the same. */
    List<ListedVersion> rows() {
        Layers layers = entry.layers();
        if (layers != null) {
            return List.of(new ListedVersion(
                    this,
                    "",
                    null,
                    size(),
                    layers.files(),
                    layers.created(),
                    LastUsed.of(metadataObject),
                    archives.size() < declared.size() ? "partly expired" : ""));
        } else if (entry.versions().isEmpty()) {
            String problem = entry.metadata() == null ? entry.problem() : "a store is under way, or was cut off";
            return List.of(new ListedVersion(
                    this, "", null, size(), null, metadataObject.created(), LastUsed.of(metadataObject), problem));
        }
        return entry.versions().stream().map(this::row).toList();
    }

    private ListedVersion row(Version version) {
        boolean latest = entry.versions().get(0).id().equals(version.id());
        Origin origin = version.origin();
        List<ObjectInfo> own = archivesOf(version);
        // The times of the objects are what a lifecycle rule goes by.
        Instant lastUsed = Stream.concat(own.stream(), version.isInPlace() ? Stream.of(metadataObject) : Stream.empty())
                .map(LastUsed::of)
                .max(Comparator.naturalOrder())
                .orElse(version.lastUsed());
        Long files = origin != null
                ? Long.valueOf(
                        version.contents().stream().mapToLong(Content::files).sum())
                : version.compressed() ? null : Long.valueOf(sharedObjects);
        return new ListedVersion(
                this,
                version.id(),
                version.checksum(),
                sizeOf(version) + (latest ? sharedSize + metadataObject.size() : 0),
                files,
                origin == null ? metadataObject.created() : origin.created(),
                lastUsed,
                !version.isInPlace() && own.size() < version.contents().size() ? "expired" : "");
    }

    private List<ObjectInfo> archivesOf(Version version) {
        return version.objects(at).stream()
                .map(archives::get)
                .filter(Objects::nonNull)
                .toList();
    }

    private long sizeOf(Version version) {
        return archivesOf(version).stream().mapToLong(ObjectInfo::size).sum();
    }

    Instant lastUsed() {
        return Collections.max(rows().stream().map(ListedVersion::lastUsed).toList());
    }

    /** In the store, metadata included. */
    long size() {
        return metadataObject.size()
                + sharedSize
                + archives.values().stream().mapToLong(ObjectInfo::size).sum();
    }

    /** What is left once these versions are gone. The latest of the rest is copied to the classic names. */
    long sizeWithout(Set<String> ids) {
        List<Version> rest = entry.versions().stream()
                .filter(version -> !ids.contains(version.id()))
                .toList();
        if (ids.isEmpty() || rest.isEmpty()) {
            return ids.isEmpty() ? size() : 0;
        }
        long classic = ids.contains(entry.versions().get(0).id()) ? sizeOf(rest.get(0)) : sharedSize;
        return metadataObject.size()
                + classic
                + rest.stream().mapToLong(this::sizeOf).sum();
    }

    @Override
    public String toString() {
        return Text.printable(at.toString());
    }
}
