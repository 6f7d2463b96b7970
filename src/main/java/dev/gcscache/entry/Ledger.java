package dev.gcscache.entry;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Whose turn it is to write an entry's classic names, and what earlier writers may have left there. The turn is always
 * the latest writer's, so nobody waits for a build that may be dead.
 *
 * @param writers the ids of the last stores, the latest first; one whose reply was lost finds itself here
 * @param writing the classic names that the latest writer is filling; empty once it has finished
 * @param claims the classic names of earlier writers
 */
public record Ledger(List<String> writers, List<ClassicName> writing, List<Claim> claims) {
    public static final Ledger EMPTY = new Ledger(List.of(), List.of(), List.of());

    private static final int REMEMBERED = 32;

    /** A writer that has lost its turn notices within a few requests, and none of those is under way for this long. */
    private static final Duration STRAGGLING = Duration.ofHours(1);

    /** Classic names that may hold something, and on which a late write may still land before {@code until}. */
    public record Claim(ClassicName classicName, Instant until) {
        public boolean isLive() {
            return until.isAfter(Instant.now());
        }
    }

    public boolean isFinished() {
        return writing.isEmpty();
    }

    public boolean isTurnOf(String writer) {
        return !isFinished() && writers.indexOf(writer) == 0;
    }

    /** {@code shown} are the classic names that the entry gave to older readers until now. */
    Ledger takenBy(String writer, List<ClassicName> classicNames, List<ClassicName> shown) {
        Map<ClassicName, Claim> all = new LinkedHashMap<>();
        shown.forEach(classicName -> all.put(classicName, new Claim(classicName, Instant.EPOCH)));
        claims.forEach(claim -> all.put(claim.classicName, claim));
        Instant until = Instant.now().plus(STRAGGLING).truncatedTo(ChronoUnit.SECONDS);
        writing.forEach(classicName -> all.put(classicName, new Claim(classicName, until)));
        return new Ledger(
                Stream.concat(Stream.of(writer), writers.stream())
                        .limit(REMEMBERED)
                        .toList(),
                classicNames,
                List.copyOf(all.values()));
    }

    /** {@code cleared} are the claims whose classic names hold nothing any more, or the latest version. */
    Ledger finished(List<Claim> cleared) {
        return new Ledger(
                writers,
                List.of(),
                claims.stream().filter(claim -> !cleared.contains(claim)).toList());
    }
}
