package dev.gcscache.goals.selection;

import dev.gcscache.goals.outputs.StagedOutputs;
import dev.gcscache.goals.results.Division;
import dev.gcscache.inputs.Input;
import java.io.IOException;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Supplier;

/** Where the batches of one execution are kept, and what their inputs are like now. */
public interface BatchStore {

    /** A batch whose files are unpacked beside the goal's outputs. {@code job} is the shard that ran it, or nothing. */
    record Found(String id, String job, StagedOutputs files) {}

    /** The name of the file that describes a batch, among the module's. */
    String listName();

    /** Those that may still count, the likeliest first. Each is fetched when it is asked for, and its files must be closed. */
    Iterator<Found> fetch();

    /** The batch of the latest whole run with any key. Its classes cannot be reused, but it tells how long they take. */
    Optional<Batch> latest();

    /** What all shards of this build go by. */
    Division agree(Supplier<Division> proposal);

    /** The short hash of each of the inputs as it is now, by its written form. One that they have come to stand for is there too. */
    Map<String, String> now(Collection<String> written);

    /** The same for inputs that a run has hashed. */
    Map<String, String> shorten(Map<Input, String> hashes);

    /**
     * Stores the list with the files that it names, and tells whether those were fit for that.
     *
     * @param isWhole whether no class was skipped, so that the earlier batches can go
     * @param useless the ids of others that can go
     */
    boolean put(byte[] list, SortedMap<String, Long> files, boolean isWhole, Set<String> useless) throws IOException;
}
