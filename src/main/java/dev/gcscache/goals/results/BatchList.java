package dev.gcscache.goals.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.Gzip;
import dev.gcscache.text.Json;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The batches of test classes that a branch has for one key, the latest first. It only leads to them, so damage is as good as none.
 *
 * @param ids each tells a batch from the others of its key
 */
public record BatchList(List<String> ids) {

    static final BatchList NONE = new BatchList(List.of());

    static final int MAX = 256;

    static String nameOf(String digest) {
        return "batches-" + digest;
    }

    static BatchList read(byte[] bytes) {
        return new BatchList(
                Json.texts(Gzip.json(bytes).path("batches")).stream().limit(MAX).toList());
    }

    /** The shards of a build each add the ids of all, so only the first of them has to write. */
    public BatchList with(List<String> added, Predicate<String> outdated) {
        return ids.containsAll(added)
                ? this
                : new BatchList(Stream.concat(added.stream(), ids.stream().filter(outdated.negate()))
                        .distinct()
                        .limit(MAX)
                        .toList());
    }

    byte[] toBytes() {
        ObjectNode json = Json.object();
        ids.forEach(json.putArray("batches")::add);
        return Gzip.pack(Json.line(json));
    }
}
