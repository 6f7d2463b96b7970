package dev.gcscache.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalRecordTest {
    @Test
    void givesItsValuesBack(@TempDir Path home) throws IOException {
        LocalRecord record = new LocalRecord(home.resolve("records/one"), 3);
        String text = "é".repeat(70_000) + FileNames.decode(new byte[] {(byte) 0xff, 0}, 0, 2);

        record.write(out -> out.text(text)
                .flag(true)
                .list(List.of(-1L, Long.MAX_VALUE), out::number)
                .map(Map.of("a", false), (key, value) -> out.text(key).flag(value)));

        assertThat(record.<Object>read(
                        in -> List.of(in.text(), in.flag(), in.list(in::number), in.map(in::text, in::flag))))
                .contains(List.of(text, true, List.of(-1L, Long.MAX_VALUE), Map.of("a", false)));
    }

    @Test
    void isAbsentUnlessItIsWholeAndOfThisVersion(@TempDir Path home) throws IOException {
        LocalRecord record = new LocalRecord(home.resolve("one"), 3);
        assertThat(record.read(LocalRecord.In::text)).isEmpty();
        record.write(out -> out.text("value"));
        byte[] whole = Files.readAllBytes(record.file());

        assertThat(record.read(LocalRecord.In::text)).contains("value");
        assertThat(new LocalRecord(record.file(), 4).read(LocalRecord.In::text)).isEmpty();
        assertThat(record.read(in -> in.text() + in.text())).isEmpty();
        for (int at = 0; at < whole.length; at++) {
            Files.write(record.file(), Arrays.copyOf(whole, at));
            assertThat(record.read(LocalRecord.In::text)).isEmpty();
            byte[] changed = whole.clone();
            changed[at] ^= 1;
            Files.write(record.file(), changed);
            assertThat(record.read(LocalRecord.In::text)).isEmpty();
        }
    }
}
