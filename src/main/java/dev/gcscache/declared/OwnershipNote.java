package dev.gcscache.declared;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What the latest look-up of a cache knew about its shared directories. Without the note, no file there is the cache's own.
 *
 * @param checksum of that look-up; empty without one
 * @param fingerprint of the files of others; empty if they add nothing to the key
 * @param besideGoals the places in which other goals had files
 * @param own the stamp of each file that the work or a restore created
 * @param others the stamp of each other file, as it was before the work
 */
record OwnershipNote(
        String checksum, String fingerprint, Set<Path> besideGoals, Map<Path, Long> own, Map<Path, Long> others) {
    static final OwnershipNote NONE = new OwnershipNote("\0", "", Set.of(), Map.of(), Map.of());
    private static final int VERSION = 1;

    static OwnershipNote read(Path file) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
            return in.readInt() != VERSION
                    ? NONE
                    : new OwnershipNote(
                            in.readUTF(), in.readUTF(), stamps(in, file).keySet(), stamps(in, file), stamps(in, file));
        } catch (IOException | IllegalArgumentException absentOrDamaged) {
            return NONE;
        }
    }

    private static Map<Path, Long> stamps(DataInputStream in, Path anyPath) throws IOException {
        Map<Path, Long> stamps = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            stamps.put(FileNames.toPath(anyPath.getFileSystem(), in.readUTF()), in.readLong());
        }
        return stamps;
    }

    void write(Path file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(VERSION);
        out.writeUTF(checksum);
        out.writeUTF(fingerprint);
        write(besideGoals.stream().collect(Collectors.toMap(place -> place, place -> 0L)), out);
        write(own, out);
        write(others, out);
        LocalFiles.writePrivately(file, bytes.toByteArray());
    }

    private static void write(Map<Path, Long> stamps, DataOutputStream out) throws IOException {
        out.writeInt(stamps.size());
        for (Map.Entry<Path, Long> one : stamps.entrySet()) {
            out.writeUTF(FileNames.toText(one.getKey()));
            out.writeLong(one.getValue());
        }
    }
}
