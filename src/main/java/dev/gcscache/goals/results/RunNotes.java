package dev.gcscache.goals.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.Gzip;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What the runs of a goal with the same key have read, by name alone, as gzipped JSON. Runs that read the same things share an item, so
 * builds seldom write a note. It only leads to results, so damage is as good as none.
 */
public final class RunNotes {
    /** How many sets of reads are remembered. */
    private static final int SETS = 16;

    private RunNotes() {}

    /** The name of the note on a key's runs; none unless a run has added to the key. */
    static Optional<String> nameOf(GoalKey key) {
        return key.reads().isEmpty()
                ? Optional.empty()
                : Optional.of(nameOf(key.with(Map.of()).digest()));
    }

    /** For the runs whose keys had this digest before they started. */
    static String nameOf(String digest) {
        return "runs-" + digest;
    }

    /** The latest comes first. */
    public static List<Set<String>> read(byte[] note) {
        List<Set<String>> sets = new ArrayList<>();
        Gzip.json(note).path("reads").forEach(names -> sets.add(new TreeSet<>(Json.texts(names))));
        return sets.subList(0, Math.min(SETS, sets.size()));
    }

    /** The note with the reads of one more run, or as it is if it has those. */
    static byte[] with(byte[] note, Set<String> reads) {
        List<Set<String>> sets = read(note);
        if (sets.contains(reads)) {
            return note;
        }
        ObjectNode json = Json.object();
        Stream.concat(Stream.of(reads), sets.stream())
                .limit(SETS)
                .forEach(names -> names.forEach(json.withArrayProperty("reads").addArray()::add));
        return Gzip.pack(Json.line(json));
    }
}
