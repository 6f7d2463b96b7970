package dev.gcscache.goals.results;

import dev.gcscache.session.StoreConfig;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the settings say about the cache of goals.
 *
 * @param branches to read, in order; the first is the only one that is written
 * @param usesBucket false without {@code bucketUrl}, and offline
 * @param isCi such a machine builds other people's branches, so it shares no result between them
 * @param localSize the most that the results in the plugin's home may take
 * @param maxAge how long a result counts that may depend on the clock
 * @param classes what becomes of single test classes
 * @param shard null in a job that runs all that is missing
 * @param rerun names the goals that run in spite of a hit
 */
public record GoalsRequest(
        Mode mode,
        StoreConfig store,
        String app,
        List<String> branches,
        boolean usesBucket,
        boolean writes,
        boolean isCi,
        long localSize,
        Duration maxAge,
        List<String> rerun,
        Classes classes,
        @Nullable Shard shard,
        boolean failOnError) {
    public boolean uploads() {
        return usesBucket && writes;
    }

    /** What a result says of the job that made it. */
    public String job() {
        return Objects.toString(shard, "");
    }

    /** What {@code goals.testClasses} means for this build. */
    public enum Classes {
        IGNORED,
        /** An execution runs whole or is reused whole, and its classes are stored for other branches. */
        STORED,
        SELECTED
    }

    /** The values of {@code gcs-cache.goals}. */
    public enum Mode {
        OFF,
        ON,
        REFRESH,
        VERIFY
    }
}
