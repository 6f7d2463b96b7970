package dev.gcscache.goals.selection;

import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.observe.OwnClasses;
import dev.gcscache.inputs.ClassCode;
import dev.gcscache.text.Hashes;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Carries the coverage of skipped test classes over to the classes as they are now, method by method. */
final class CarriedCoverage {

    private static final int HEADER = 0x01;
    private static final int MAGIC_AND_VERSION = 0xC0C01007;
    private static final int CLASS = 0x11;

    private final Present present;
    private final Map<String, Optional<ProbeLayout>> layouts = new HashMap<>();

    interface Present {
        /** Of the row's class as it is now. Null if that is gone. */
        @Nullable
        ProbeLayout layoutOf(ProbeTable.Row row) throws IOException;
    }

    CarriedCoverage(Present present) {
        this.present = present;
    }

    CarriedCoverage(ProbeLayout.Reader jacoco, OwnClasses classes) {
        this(row -> {
            byte[] bytes = classes.bytesAt(row.place()).orElse(null);
            ClassCode code = classes.at(row.place()).orElse(null);
            if (bytes == null || code == null) {
                return null;
            }
            return row.layout().hash().equals(Hashes.sha256(bytes)) ? row.layout() : jacoco.of(bytes, code);
        });
    }

    /** The probes of a table that lie in a method whose own have moved, by that method's class. */
    Map<String, BitSet> lost(ProbeTable table) throws IOException {
        Map<String, BitSet> lost = new TreeMap<>();
        for (ProbeTable.Row row : table.rows.values()) {
            Map<String, ProbeLayout.Range> now =
                    layoutOf(row).map(ProbeLayout::methods).orElse(Map.of());
            row.layout().methods().forEach((method, old) -> {
                ProbeLayout.Range range = now.get(method);
                if (range == null || range.count() != old.count() || range.pattern() != old.pattern()) {
                    int first = row.first() + old.first();
                    lost.computeIfAbsent(row.place(), place -> new BitSet()).set(first, first + old.count());
                }
            });
        }
        return lost;
    }

    private Optional<ProbeLayout> layoutOf(ProbeTable.Row row) throws IOException {
        if (!layouts.containsKey(row.place())) {
            layouts.put(row.place(), Optional.ofNullable(present.layoutOf(row)));
        }
        return layouts.getOrDefault(row.place(), Optional.empty());
    }

    /** Adds some probes of a table to JaCoCo's data file. None of them is {@link #lost}. */
    void append(ProbeTable table, BitSet covered, Path file) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(
                Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)))) {
            out.writeByte(HEADER);
            out.writeInt(MAGIC_AND_VERSION);
            for (ProbeTable.Row row : table.rows.values()) {
                BitSet old = covered.get(row.first(), row.first() + row.layout().count());
                if (!old.isEmpty()) {
                    write(row, old, out);
                }
            }
        }
    }

    private void write(ProbeTable.Row row, BitSet old, DataOutputStream out) throws IOException {
        ProbeLayout layout = layoutOf(row).orElseThrow();
        BitSet probes = new BitSet();
        row.layout()
                .methods()
                .forEach((method, range) -> old.get(range.first(), range.first() + range.count()).stream()
                        .forEach(probe -> probes.set(
                                requireNonNull(layout.methods().get(method)).first() + probe)));
        out.writeByte(CLASS);
        out.writeLong(layout.id());
        out.writeUTF(row.place().substring(row.place().indexOf('!') + 1).replaceFirst("\\.class$", ""));
        // The count has seven bits to a byte, the lowest first.
        int rest = layout.count();
        for (; rest > 0x7F; rest >>>= 7) {
            out.writeByte(0x80 | (rest & 0x7F));
        }
        out.writeByte(rest);
        out.write(Arrays.copyOf(probes.toByteArray(), (layout.count() + 7) / 8));
    }
}
