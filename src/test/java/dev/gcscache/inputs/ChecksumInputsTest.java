package dev.gcscache.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The values are literals because stored entries carry them: another formula would turn every hit into a miss. */
class ChecksumInputsTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({
        "a.txt,,, f97c5d29941bfb1b2fdab0874906ab82",
        ",v1,, v1",
        ",,a.txt, 1e40da2ccc6f5c13e2374aa091c987c4abec080659502deb62e7fb21abfcb2a4",
        "./a.txt,,a.txt, 1e40da2ccc6f5c13e2374aa091c987c4abec080659502deb62e7fb21abfcb2a4",
        ",,sub/b.txt a.txt, 64dac1ffb401b27ecb1a5473c805ee0efca475da1283b20d2de6e2570188b0bd",
        ",,**/*.txt, 64dac1ffb401b27ecb1a5473c805ee0efca475da1283b20d2de6e2570188b0bd",
        "a.txt,,sub, 64dac1ffb401b27ecb1a5473c805ee0efca475da1283b20d2de6e2570188b0bd",
        "a.txt,v1,, 3dbf757d7a7a9422b77526e5be926aedeee9b6423aac9dc77f8df48e83967450",
        ",v1,**/*.txt, f8bb6bef6d6f3b2b884f1557ee1b9d06d1871cb42db2632d8485c7fa9d475e5f",
        ",,,"
    })
    void givesTheStoredValue(String file, String value, String patterns, String expected) throws IOException {
        Workspace workspace = new Workspace(temp)
                .write("a.txt", "one")
                .write("sub/b.txt", "two")
                .write("other.md", "other")
                .write("out/made.txt", "a cached file is no input")
                .set("directories", "out")
                .set("checksumFile", file)
                .set("checksumValue", value)
                .set("checksumFiles", patterns == null ? new String[0] : patterns.split(" "));
        assertThat(workspace.load().checksum()).isEqualTo(expected);
    }
}
