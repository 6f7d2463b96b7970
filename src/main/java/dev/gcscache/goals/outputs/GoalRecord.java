package dev.gcscache.goals.outputs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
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
    private static final int VERSION = 1;

    static GoalRecord read(Path file) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
            if (in.readInt() != VERSION) {
                return NONE;
            }
            Map<String, String> parts = new TreeMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                parts.put(in.readUTF(), in.readUTF());
            }
            Map<String, Long> files = new HashMap<>();
            for (int left = in.readInt(); left > 0; left--) {
                files.put(in.readUTF(), in.readLong());
            }
            return new GoalRecord(parts, in.readUTF(), new String(in.readAllBytes(), ISO_8859_1), files);
        } catch (IOException absentOrDamaged) {
            return NONE;
        }
    }

    void write(Path file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(VERSION);
        out.writeInt(parts.size());
        for (Map.Entry<String, String> part : parts.entrySet()) {
            out.writeUTF(part.getKey());
            out.writeUTF(part.getValue());
        }
        out.writeInt(files.size());
        for (Map.Entry<String, Long> one : files.entrySet()) {
            out.writeUTF(one.getKey());
            out.writeLong(one.getValue());
        }
        out.writeUTF(source);
        out.write(header.getBytes(ISO_8859_1));
        // Half a record reads as none, or as one without a result.
        Files.write(file, bytes.toByteArray());
    }
}
