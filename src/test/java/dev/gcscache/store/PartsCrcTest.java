package dev.gcscache.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartsCrcTest {
    private static ObjectInfo part(long size, int crc) {
        return new ObjectInfo("part", size, crc, 1, Instant.EPOCH, null, Map.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "9", "1 1", "0 5 0", "255 256 257", "3 1048577 65536 1"})
    void theCrcOfThePartsIsThatOfTheWhole(String sizes) {
        Random random = new Random(1);
        CRC32C whole = new CRC32C();
        List<ObjectInfo> parts = new ArrayList<>();
        for (String size : Text.split(sizes, ' ')) {
            byte[] bytes = new byte[Integer.parseInt(size)];
            random.nextBytes(bytes);
            whole.update(bytes);
            parts.add(part(bytes.length, Hashes.crc32c(bytes, bytes.length)));
        }

        assertThat(Parts.of(parts).crc32c()).isEqualTo((int) whole.getValue());
    }

    @Test
    void groupingDoesNotMatterAboveFourGibibytes() {
        ObjectInfo head = part(5, 0x12345678);
        ObjectInfo large = part(1_500_000_000, 0x9abcdef0);
        Parts tail = Parts.of(List.of(large, large, large));

        assertThat(tail.size()).isEqualTo(4_500_000_000L);
        assertThat(Parts.of(List.of(head, part(tail.size(), tail.crc32c()))).crc32c())
                .isEqualTo(Parts.of(List.of(head, large, large, large)).crc32c());
    }
}
