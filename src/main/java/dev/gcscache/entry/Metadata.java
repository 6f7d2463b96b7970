package dev.gcscache.entry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an entry's metadata file says.
 *
 * @param cacheName tells where the branch ends in the entry's path; empty in the npm tool's entry
 * @param versions the latest first
 * @param inputs a short hash of each checksum input of the latest version, to explain a miss
 * @param keep the {@code keepVersions} of the last store
 * @param acl its {@code predefinedAcl}, which whoever writes the file again must give too
 */
public record Metadata(
        String cacheName,
        List<Version> versions,
        Map<String, String> inputs,
        int keep,
        @Nullable String acl,
        Ledger ledger) {
    public static final int MAX_VERSIONS = 100;

    /** A reader takes 100,000 values, and the latest version stands in the file twice. */
    private static final int MAX_VALUES = 45_000;

    private static final int VALUES_OF_A_CONTENT = 12;

    /** What a writer starts from where there is no metadata, or none that can be read. */
    public static Metadata blank(boolean mayHaveContent) {
        List<Ledger.Claim> claims =
                mayHaveContent ? List.of(new Ledger.Claim(ClassicName.unlisted(false), Instant.EPOCH)) : List.of();
        return new Metadata("", List.of(), Map.of(), 1, null, new Ledger(List.of(), List.of(), claims));
    }

    public Optional<Version> latest() {
        return versions.stream().findFirst();
    }

    /** The version that the classic fields and names give to older readers. */
    public Optional<Version> shown() {
        return ledger.isFinished() ? latest() : Optional.empty();
    }

    /** Every classic name that may hold something of this entry. */
    public List<ClassicName> classicNames() {
        return Stream.of(
                        shown().stream().flatMap(version -> version.classicNames().stream()),
                        ledger.writing().stream(),
                        ledger.claims().stream().map(Ledger.Claim::classicName))
                .flatMap(classicNames -> classicNames)
                .toList();
    }

    /** Gives a writer the turn. A version in place does not outlive that, since its names are about to change. */
    public Metadata takenBy(String writer, List<ClassicName> classicNames) {
        Ledger next = ledger.takenBy(
                writer, classicNames, shown().map(Version::classicNames).orElse(List.of()));
        return new Metadata(cacheName, versions, inputs, keep, acl, next).without(Version::isInPlace);
    }

    public Metadata finished(List<Ledger.Claim> cleared) {
        return new Metadata(cacheName, versions, inputs, keep, acl, ledger.finished(cleared));
    }

    public Metadata without(Predicate<Version> unwanted) {
        boolean sameLatest = latest().filter(unwanted).isEmpty();
        return new Metadata(
                cacheName,
                versions.stream().filter(unwanted.negate()).toList(),
                sameLatest ? inputs : Map.of(),
                keep,
                acl,
                ledger);
    }

    public Metadata changing(UnaryOperator<Version> change) {
        return new Metadata(cacheName, versions.stream().map(change).toList(), inputs, keep, acl, ledger);
    }

    public Metadata withSettings(String newCacheName, int newKeep, @Nullable String newAcl) {
        return new Metadata(newCacheName, versions, inputs, newKeep, newAcl, ledger);
    }

    /** Makes a version the latest. Of the others, those stay that were used last. */
    public Metadata adding(Version version, Map<String, String> itsInputs) {
        List<Version> kept = new ArrayList<>(List.of(version));
        versions.stream().filter(other -> !version.supersedes(other)).forEach(kept::add);
        while (kept.size() > 1 && (kept.size() > keep || values(kept) > MAX_VALUES)) {
            Version idlest = kept.get(1);
            for (Version other : kept.subList(1, kept.size())) {
                idlest = other.lastUsed().isAfter(idlest.lastUsed()) ? idlest : other;
            }
            kept.remove(idlest);
        }
        return new Metadata(cacheName, List.copyOf(kept), itsInputs, keep, acl, ledger);
    }

    private static int values(List<Version> versions) {
        return versions.stream()
                .mapToInt(
                        version -> VALUES_OF_A_CONTENT * (1 + version.contents().size())
                                + version.work().values())
                .sum();
    }
}
