package dev.gcscache.goals.selection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.selection.ProbeLayout.Range;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CarriedCoverageTest {

    private static final String A = "target/classes!p/A.class";
    private static final String B = "target/classes!p/B.class";
    private static final String HEADER = "01 c0c0 1007";

    private final ProbeTable table = new ProbeTable();
    private final Map<String, ProbeLayout> now = new HashMap<>();
    private final CarriedCoverage coverage = new CarriedCoverage(row -> now.get(row.place()));

    CarriedCoverageTest() {
        now.put(A, new ProbeLayout("a", 0xA, 2, Map.of("f", new Range(0, 2, 1))));
        now.put(B, new ProbeLayout("b", 0xB, 5, Map.of("f", new Range(0, 2, 1), "g", new Range(2, 3, 2))));
        table.add(A, now.get(A));
        table.add(B, now.get(B));
    }

    static BitSet bits(int... numbers) {
        return IntStream.of(numbers).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    private static byte[] bytes(String... hex) {
        return HexFormat.of().parseHex(String.join("", hex).replace(" ", ""));
    }

    @Test
    void aMethodsProbesFollowItIntoTheChangedClass(@TempDir Path folder) throws IOException {
        now.put(B, new ProbeLayout("c", 0xC, 131, Map.of("f", new Range(0, 128, 7), "g", new Range(128, 3, 2))));
        Path file = folder.resolve("target/jacoco.exec");

        assertThat(coverage.lost(table)).isEqualTo(Map.of(B, bits(2, 3)));
        coverage.append(table, bits(4, 6), file);
        assertThat(file).hasBinaryContent(bytes(HEADER, "11 000000000000000c 0003 702f42 8301", "00".repeat(16), "05"));
    }

    @Test
    void whatTheRunHasWrittenStays(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("jacoco.exec"), bytes(HEADER));

        assertThat(coverage.lost(table)).isEmpty();
        coverage.append(table, bits(1, 2), file);
        assertThat(file)
                .hasBinaryContent(bytes(
                        HEADER,
                        HEADER,
                        "11 000000000000000a 0003 702f41 02 02",
                        "11 000000000000000b 0003 702f42 05 01"));
    }

    @Test
    void probesAreLostThatLieElsewhereInTheirMethodOrWhoseMethodOrClassIsGone() throws IOException {
        now.remove(A);
        now.put(B, new ProbeLayout("c", 0xC, 2, Map.of("f", new Range(0, 2, 9))));

        assertThat(coverage.lost(table)).isEqualTo(Map.of(A, bits(0, 1), B, bits(2, 3, 4, 5, 6)));
    }
}
