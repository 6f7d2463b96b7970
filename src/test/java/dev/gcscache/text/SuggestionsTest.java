package dev.gcscache.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuggestionsTest {
    private static final List<String> KNOWN = List.of("app", "branch", "bucketUrl", "checksumFiles", "checksumFile");

    @ParameterizedTest
    @CsvSource({
        "bucket-url, bucketUrl",
        "BUCKET_URL, bucketUrl",
        "brnach, branch",
        "ap, app",
        "checksum-file, checksumFile",
        "cheksumFiles, checksumFiles",
        "version, ",
        "x, ",
        "'', "
    })
    void suggestsOnlyWhatIsNear(String given, String expected) {
        assertThat(Suggestions.closest(given, KNOWN)).isEqualTo(Optional.ofNullable(expected));
    }
}
