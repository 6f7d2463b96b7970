package dev.gcscache.goals.observe;

import java.io.IOException;
import java.util.List;
import java.util.Set;

/** One run of a goal under the agent. */
public interface WatchedRun {
    /** Returns the goal's warnings, and throws its failure. If the agent cannot be set up, the goal runs without it. */
    List<String> run();

    /** Call after the run. {@code made} are the names of the files that it has left in the module. */
    Trace trace(Set<String> made) throws IOException;

    /** The line that sums its tests up, once it has been traced; empty if it has none. */
    default String counts() {
        return "";
    }
}
