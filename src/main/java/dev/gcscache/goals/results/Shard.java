package dev.gcscache.goals.results;

/**
 * One of the jobs over which a build spreads its tests.
 *
 * @param number from 1 to {@code total}
 */
public record Shard(int number, int total) {
    /** Each has a batch, and a list holds no more of those. */
    public static final int MAX = BatchList.MAX;

    /** The name of a job of the same build, by its number in a {@link Division}. */
    public String nameOf(int job) {
        return job == Division.LAST_JOB ? "the last job" : "shard " + job + "/" + total;
    }

    @Override
    public String toString() {
        return nameOf(number);
    }
}
