package dev.gcscache.goals.selection;

import static dev.gcscache.goals.selection.CarriedCoverageTest.bits;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.text.DamagedException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchTest {

    private static Batch batch() {
        ProbeTable probes = new ProbeTable();
        probes.add(
                "target/classes!shop/Prices.class",
                new ProbeLayout("ab", Long.MIN_VALUE, 200, Map.of("of~1", new ProbeLayout.Range(3, 197, -5))));
        return new Batch(
                Table.of(List.of("read vTZ", "read ctarget/classes!shop/Prices.class\nof~1", "read r./größe.txt")),
                List.of("0123456789ab", "123456789abc", "23456789abcd"),
                bits(0),
                Table.of(List.of("the default locale", "the field shop.Prices.KNOWN")),
                probes,
                List.of(
                        new Group(
                                List.of(
                                        new Group.TestClass("shop.ATest", 53, 4, 1),
                                        new Group.TestClass("shop.BTest", 7, 1, 0)),
                                "the field shop.Prices.KNOWN",
                                "",
                                bits(1, 2),
                                bits(0, 1),
                                bits(1),
                                List.of("target/surefire-reports/TEST-shop.ATest.xml"),
                                bits(3, 64, 199)),
                        new Group(
                                List.of(new Group.TestClass("shop.CTest", 9, 1, 0)),
                                "",
                                "CTest failed before",
                                bits(),
                                bits(0),
                                bits(),
                                List.of(),
                                bits())));
    }

    private static void assertWhole(byte[] bytes) {
        assertThat(Batch.of(bytes)).usingRecursiveComparison().isEqualTo(batch());
    }

    @Test
    void comesBackAsItWasWritten() {
        assertWhole(batch().toBytes());
    }

    /** The sample was stored by the first release that had batches. */
    @Test
    void aBatchOfFormatOneOpensWhole() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/format-goal-1.batch")) {
            assertWhole(in.readAllBytes());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"version\":1 | \"version\":2",
                "\"0123456789ab\", | ''",
                "\"classes\" | \"other\"",
                "\"common\" | \"other\"",
                "\"common\":\"0 | \"common\":\"-1",
                "\"common\":\"0 | \"common\":\"2000000000",
                "\"reads\":\"1 | \"reads\":\"1 !",
                "\"reads\":\"1 | \"reads\":\"3",
                "\"count\":200 | \"count\":2000000000",
                "[3,197, | [3,2000000000,",
                "[3,197, | [2147483647,1,"
            })
    void anotherFormIsDamage(String old, String text) {
        String json = new String(batch().toBytes(), UTF_8);

        assertThat(json).contains(old);
        assertThatThrownBy(() -> Batch.of(json.replace(old, text).getBytes(UTF_8)))
                .isInstanceOf(DamagedException.class);
    }

    @Test
    void anyCutOrChangedByteIsDamageOrStillABatch() {
        byte[] whole = batch().toBytes();
        Random random = new Random(1);
        for (int at = 0; at < whole.length - 2; at++) {
            byte[] cut = Arrays.copyOf(whole, at);
            assertThatThrownBy(() -> Batch.of(cut)).isInstanceOf(DamagedException.class);
            byte[] changed = whole.clone();
            changed[at] = (byte) random.nextInt(256);
            try {
                Batch batch = Batch.of(changed);
                assertThat(batch.hashes()).hasSameSizeAs(batch.inputs().texts);
            } catch (DamagedException refused) {
                // No other exception may leave.
            }
        }
    }
}
