package dev.gcscache.goals.observe;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;

/** One run of a goal under the agent. */
public interface WatchedRun extends AutoCloseable {
    /** Returns the goal's warnings, and throws its failure. If the agent cannot be set up, the goal runs without it. */
    List<String> run();

    /** Call after the run. {@code made} are the names of the files that it has left in the module. */
    Trace trace(Set<String> made) throws IOException;

    /** The line that sums its tests up, once it has been traced; empty if it has none. */
    default String counts() {
        return "";
    }

    /** Whether stored runs stand in for some of its work. It then tells its own outcome, and gives no result of the whole. */
    default boolean isPartial() {
        return false;
    }

    /** Whether parts of it can be stored though the whole cannot. */
    default boolean hasParts() {
        return false;
    }

    /** Call after {@link #trace}, unless something else is wrong with the run. {@code made} has the stamp of each of its files. */
    default void storeParts(SortedMap<String, Long> made) throws IOException {}

    /** Call last, unless it has failed. {@code isStored} tells whether the whole has become a result. */
    default void end(boolean isStored) throws IOException {}

    @Override
    default void close() {}
}
