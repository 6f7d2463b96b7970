package dev.gcscache.goals.results;

import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The results that one branch has in one place. Trouble is a {@link CacheException}. An execution is named with its module. */
public interface ResultStore {
    /** The branch, as the log and the local records name it. */
    String name();

    /** Whether it is known without a request that the result is there. */
    boolean lists(String execution, String digest);

    /** False where it is nearly sure to have no result of this digest, and no run that began with it. A slow goal always asks. */
    default boolean isWorthAsking(String execution, String digest, boolean isSlow) {
        return true;
    }

    /** Copies a result into the file, if there is one. {@code check} sees its header first, and may throw {@link Refused}. */
    boolean fetch(String execution, String digest, Consumer<ResultHeader> check, ResultFile into) throws IOException;

    /** The runs that this kind of machine has last stored or used. It takes no request. */
    RunHistory history(String execution);

    default List<RunHistory> ofOtherMachines(String execution) {
        return List.of();
    }

    /** The names of what some runs of the goal have read, as far as those are known without a request. Their key had this digest before they started. */
    Stream<Set<String>> listedRuns(String execution, String digest);

    /** Those that take a request. */
    default Stream<Set<String>> otherRuns(String execution, String digest) {
        return Stream.empty();
    }

    /** Starts the requests for results that are not listed, so that they are answered side by side. */
    default void expect(String execution, List<String> digests) {}

    /** The same for {@link #otherRuns}, and for the result of a run that has read nothing more. */
    default void expectRuns(String execution, String digest) {}

    void put(NewResult result);

    /** The list of the stored batches of test classes that have this key. The supplier waits for it. */
    Supplier<BatchList> batches(String digest);

    /** As {@link #expect}, for the batches that a list has named. */
    default void expectBatches(String execution, List<String> digests) {}

    /** Stores a batch under its own digest, and changes the list of its key. */
    void putBatch(NewBatch batch);

    /** The digest of the batch of the execution's latest whole run, whatever its key. It takes no request. */
    default Optional<String> latestBatch(String execution) {
        return Optional.empty();
    }

    /** Keeps the result from expiring. */
    void noteUse(String execution, GoalKey key);
}
