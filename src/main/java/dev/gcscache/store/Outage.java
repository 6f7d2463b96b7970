package dev.gcscache.store;

import dev.gcscache.text.Format;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * What a bucket in trouble has cost one build, and what the build has given up on. All goals add to it, but it holds
 * back only those whose cache is optional.
 *
 * @param causes why the build has given up on a use of a bucket
 * @param lost for each bucket, the nanoseconds lost and the moment up to which they count
 * @param bucket tells the bucket from all others
 */
public record Outage(
        ConcurrentMap<String, String> causes,
        ConcurrentMap<String, List<Long>> lost,
        String bucket,
        String url,
        Duration stallTimeout,
        boolean isOptional) {
    /** With the last chances of a read and of a clean-up, this stays within a minute. */
    private static final Duration ALLOWANCE = Duration.ofSeconds(45);

    /** What a request gets however much has been lost, so that reads outlive writes that hang. */
    private static final Duration LAST_CHANCE = Duration.ofSeconds(5);

    /** What a request asks of the bucket. */
    public enum Use {
        READ,
        WRITE,
        /** Still tried when writes have been given up, to clear what they left. */
        DELETE
    }

    /** Throws if the build has given up on this use. */
    public void check(Use use) {
        String reads = isOptional ? causes.get(key(Use.READ)) : null;
        String writes = isOptional && use == Use.WRITE ? causes.get(key(Use.WRITE)) : null;
        if (reads != null || writes != null) {
            throw new StoreException(
                    StoreException.Kind.UNAVAILABLE,
                    (reads != null ? "Not trying " : "Not writing to ") + url
                            + " again in this build, after this failure: " + (reads != null ? reads : writes));
        }
    }

    boolean hasGivenUp(Use use) {
        return isOptional && causes.containsKey(key(use));
    }

    void giveUp(Use use, String cause) {
        causes.putIfAbsent(key(use), cause);
    }

    /** Whether a request that has waited this long takes the build beyond its allowance. */
    boolean isTooLong(Duration waited) {
        return isOptional
                && waited.compareTo(Collections.min(List.of(LAST_CHANCE, stallTimeout))) >= 0
                && lostWith(lost.get(bucket), waited).compareTo(allowance()) >= 0;
    }

    /** Adds the wait of a request that has failed for good. */
    public void lose(Duration waited) {
        lost.compute(bucket, (key, before) -> List.of(lostWith(before, waited).toNanos(), System.nanoTime()));
    }

    /** Waits that ran side by side count once. */
    private static Duration lostWith(@Nullable List<Long> before, Duration waited) {
        return before == null
                ? waited
                : Duration.ofNanos(before.get(0) + Math.min(waited.toNanos(), System.nanoTime() - before.get(1)));
    }

    /** Whoever raises {@code stallTimeout} has a line that needs it. */
    private Duration allowance() {
        return Collections.max(List.of(ALLOWANCE, stallTimeout.plus(stallTimeout.dividedBy(2))));
    }

    String limit() {
        return "a build waits " + Format.time(allowance()) + " in all for an optional cache";
    }

    /** For the progress line. */
    public String waitingLine() {
        return "Waiting for " + url + " to answer";
    }

    /** Where deletions are not worth the wait, nor are the stores that need them. */
    private String key(Use use) {
        return (use == Use.READ ? "reads " : "writes ") + bucket;
    }
}
