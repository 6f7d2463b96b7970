package dev.gcscache.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.machine.LocalRecord;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowHashesTest {
    /** From Python's hashlib.pbkdf2_hmac. */
    private static final String HASH = "670dd6e086600f0c309b6ba574c3ba842c735035c77ebe0a26e8b76eb56bcd29";

    @TempDir
    Path home;

    @Test
    void aValueIsHashedOnceForEachSaltAndDamageIsMended() throws IOException {
        assertThat(new SlowHashes(home).of("shop pin", "123456")).isEqualTo(HASH);
        File kept = home.resolve("records/hashes").toFile().listFiles()[0];
        LocalRecord record = new LocalRecord(kept.toPath(), 1);
        Map<String, String> hashes =
                record.read(in -> in.map(in::text, in::text)).orElseThrow();

        record.write(out -> out.map(hashes, (quick, slow) -> out.text(quick).text("0".repeat(64))));
        assertThat(new SlowHashes(home).of("shop pin", "123456")).isEqualTo("0".repeat(64));
        Files.write(kept.toPath(), Arrays.copyOf(Files.readAllBytes(kept.toPath()), 100));
        assertThat(new SlowHashes(home).of("shop pin", "123456")).isEqualTo(HASH);
        assertThat(new SlowHashes(home).of("mill pin", "123456")).isNotEqualTo(HASH);
    }
}
