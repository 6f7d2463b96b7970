package dev.gcscache.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0 B",
        "999, 999 B",
        "1000, 1.0 kB",
        "999949, 999.9 kB",
        "999950, 1.0 MB",
        "1550000000, 1.6 GB",
        "9223372036854775807, 9.2 EB"
    })
    void bytes(long bytes, String expected) {
        assertThat(Format.bytes(bytes)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0 files",
        "1, 1 file",
        "999, 999 files",
        "1000, '1,000 files'",
        "123456789, '123,456,789 files'",
        "-123456, '-123,456 files'"
    })
    void counts(long count, String expected) {
        assertThat(Format.count(count, "file")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"0, 0 ms", "999, 999 ms", "1000, 1.0 s", "90050, 90.1 s", "120000, 2.0 min"})
    void times(long millis, String expected) {
        assertThat(Format.time(Duration.ofMillis(millis))).isEqualTo(expected);
    }
}
