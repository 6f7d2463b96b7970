package dev.gcscache.entry;

import dev.gcscache.files.FileTotals;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One stored state of a cache.
 *
 * @param id names its own archives; empty for a version that lies in place, under the classic names alone
 * @param all whether its only content is a whole module
 * @param origin null for the npm tool's entry, which lists no contents either
 */
public record Version(
        String id,
        @Nullable String checksum,
        boolean compressed,
        boolean all,
        @Nullable Origin origin,
        Instant lastUsed,
        List<Content> contents) {
    public static Version of(String id, @Nullable String checksum, Origin origin, List<Content> contents) {
        return new Version(
                id,
                checksum,
                contents.get(0).isArchive(),
                contents.size() == 1 && contents.get(0).name().equals(Coordinates.ALL),
                origin,
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                contents);
    }

    public boolean isInPlace() {
        return id.isEmpty();
    }

    public boolean isForeign() {
        return origin == null;
    }

    public WorkDone work() {
        return origin == null ? WorkDone.UNKNOWN : origin.work();
    }

    /** Whether its store has looked at the files. Others must be examined once they are unpacked. */
    public boolean isExamined() {
        return origin != null && origin.nativeCode() != null;
    }

    /** The only platform on which it is known to be of use. */
    public @Nullable String neededPlatform() {
        return origin != null && Boolean.TRUE.equals(origin.nativeCode()) ? origin.platform() : null;
    }

    public Optional<Content> content(String name) {
        return contents.stream().filter(content -> content.name().equals(name)).findFirst();
    }

    /** The object whose size and CRC32C the content gives. */
    public String object(Coordinates at, Content content) {
        return isInPlace() ? content.classicName().object(at) : at.archive(id, content.name(), content.compression());
    }

    public List<String> objects(Coordinates at) {
        return contents.stream().map(content -> object(at, content)).toList();
    }

    public List<ClassicName> classicNames() {
        return isForeign()
                ? List.of(ClassicName.unlisted(compressed))
                : contents.stream().map(Content::classicName).toList();
    }

    public Version withId(String newId) {
        return new Version(newId, checksum, compressed, all, origin, lastUsed, contents);
    }

    public Version usedAt(Instant time) {
        return new Version(id, checksum, compressed, all, origin, time, contents);
    }

    /** Whether an entry keeps only one of the two. */
    public boolean supersedes(Version other) {
        String platform = neededPlatform();
        return Objects.equals(checksum, other.checksum)
                && (platform == null || other.neededPlatform() == null || platform.equals(other.neededPlatform()))
                && (checksum == null || work().hashes().equals(other.work().hashes()));
    }

    /** Whether storing the other in place of this would change nothing but the date. */
    public boolean saysTheSameAs(Version other) {
        return origin != null
                && other.origin != null
                && origin.differsOnlyInDate(other.origin)
                && Objects.equals(checksum, other.checksum)
                && contents.equals(other.contents);
    }

    /** Null for the npm tool's entry, which does not say. */
    public @Nullable FileTotals totals() {
        return isForeign()
                ? null
                : FileTotals.sum(contents, content -> new FileTotals(content.files(), content.unpackedSize()));
    }
}
