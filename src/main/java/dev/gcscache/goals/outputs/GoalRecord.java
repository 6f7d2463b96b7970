package dev.gcscache.goals.outputs;

import dev.gcscache.machine.LocalRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * What an execution last left in one checkout. Without the record, its files are of unknown origin.
 *
 * @param parts a short hash of each part of its key
 * @param source the branch of its result
 * @param header of that result, a character for each byte; empty if the files are no whole result
 * @param files the stamp of each
 */
public record GoalRecord(Map<String, String> parts, String source, String header, Map<String, Long> files) {
    public static final GoalRecord NONE = new GoalRecord(Map.of(), "", "", Map.of());
    private static final int VERSION = 2;

    static GoalRecord read(Path file) {
        return new LocalRecord(file, VERSION)
                .read(in -> new GoalRecord(
                        new TreeMap<>(in.map(in::text, in::text)), in.text(), in.text(), in.map(in::text, in::number)))
                .orElse(NONE);
    }

    void write(Path file) throws IOException {
        new LocalRecord(file, VERSION)
                .write(out -> out.map(parts, (name, hash) -> out.text(name).text(hash))
                        .text(source)
                        .text(header)
                        .map(files, (name, stamp) -> out.text(name).number(stamp)));
    }
}
