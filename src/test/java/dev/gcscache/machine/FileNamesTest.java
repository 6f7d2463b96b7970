package dev.gcscache.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileNamesTest {
    @ParameterizedTest
    @CsvSource({
        "61, true",
        "c3a9, true",
        "f09f9880, true",
        "efbfbd, true",
        "e9, false",
        "61ff62, false",
        "eda080, false",
        "f09f98, false",
        "c0af, false",
        "f09f9280ff, false"
    })
    void anyBytesSurviveAsTextAndAsAPath(String hex, boolean unicode) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        String text = FileNames.decode(bytes, 0, bytes.length);

        assertThat(FileNames.isUnicode(text)).isEqualTo(unicode);
        assertThat(FileNames.encode(text)).isEqualTo(bytes);
        assumeTrue(File.separatorChar == '/');
        assertThat(FileNames.toText(FileNames.resolve(Path.of("/base"), text + "/x")))
                .isEqualTo("/base/" + text + "/x");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/",
                "a",
                "a/",
                "../a",
                "./a/../b",
                "a//b",
                "/a/b/",
                "100% a?#",
                "../\u00e9",
                "/\u65e5/x",
                "\u00e9/",
                "a\\b"
            })
    void aLinksTargetKeepsItsSpelling(String text) {
        assumeTrue(File.separatorChar == '/');

        assertThat(FileNames.toText(FileNames.toPath(FileSystems.getDefault(), text)))
                .isEqualTo(text);
    }
}
