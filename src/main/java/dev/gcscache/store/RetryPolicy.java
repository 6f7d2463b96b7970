package dev.gcscache.store;

import java.time.Duration;

/**
 * When to try again.
 *
 * @param maxAttempts tries in a row that make no progress
 */
public record RetryPolicy(int maxAttempts, Duration retryDelay, Duration maxRetryDelay) {

    /** The wait after so many failures in a row: between half and all of a ceiling that doubles. */
    public Duration delay(int failures, double random) {
        double ceiling = Math.min(
                (double) maxRetryDelay.toMillis(), retryDelay.toMillis() * Math.pow(2, Math.max(0, failures - 1)));
        return Duration.ofMillis((long) (ceiling * (1 + random) / 2));
    }
}
