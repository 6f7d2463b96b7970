package dev.gcscache.goals.results;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The first four bytes of the digests that a branch has stored, the latest first. It spares a miss the wait for an answer. A build that
 * was killed or lost a race has added nothing, so the first misses of each build still ask, and one find shows that it cannot be trusted.
 */
final class KnownDigests {
    private static final int MAX = 1 << 15;

    /** So many executions ask for what it lacks. */
    private static final int PROBES = 2;

    private final int[] starts;
    private final Set<String> probing = new HashSet<>();
    private boolean isTrusted;

    KnownDigests(byte[] bytes) {
        this.starts = new int[Math.min(MAX, bytes.length / Integer.BYTES)];
        this.isTrusted = starts.length > 0;
        ByteBuffer.wrap(bytes).asIntBuffer().get(starts);
    }

    private static int startOf(String digest) {
        return HexFormat.fromHexDigits(digest, 0, 2 * Integer.BYTES);
    }

    boolean has(String digest) {
        int wanted = startOf(digest);
        return IntStream.of(starts).anyMatch(start -> start == wanted);
    }

    synchronized boolean isWorthAsking(String execution, String digest, boolean isSlow) {
        boolean isLikely = !isTrusted || has(digest);
        if (!isLikely && (isSlow || probing.size() < PROBES)) {
            probing.add(execution);
        }
        return isLikely || probing.contains(execution);
    }

    synchronized void noteFound(String execution, String digest) {
        isTrusted &= !probing.contains(execution) || has(digest);
    }

    /** The stored form, with these in front. */
    byte[] with(Collection<String> digests) {
        int[] all = IntStream.concat(digests.stream().mapToInt(KnownDigests::startOf), IntStream.of(starts))
                .distinct()
                .limit(MAX)
                .toArray();
        ByteBuffer bytes = ByteBuffer.allocate(all.length * Integer.BYTES);
        bytes.asIntBuffer().put(all);
        return bytes.array();
    }
}
