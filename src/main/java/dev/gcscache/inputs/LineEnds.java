package dev.gcscache.inputs;

import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;

/** Git on Windows checks text out with other line ends, which gives another checksum for the same commit. */
final class LineEnds {
    private static final int MAX_BYTES = 32 << 20;
    private static final int MIN_DIGITS = 12;

    private LineEnds() {}

    /** Whether the file, with all line ends of one kind, has a hash that starts with these hex digits. */
    static boolean aloneDiffer(Path file, String algorithm, String hash) {
        try {
            if (hash.length() < MIN_DIGITS || Files.size(file) > MAX_BYTES) {
                return false;
            }
            String unix = Files.readString(file, StandardCharsets.ISO_8859_1).replace("\r\n", "\n");
            return Stream.of(unix, unix.replace("\n", "\r\n"))
                    .map(text -> Hashes.digest(algorithm).digest(text.getBytes(StandardCharsets.ISO_8859_1)))
                    .anyMatch(digest -> HexFormat.of().formatHex(digest).startsWith(hash));
        } catch (IOException gone) {
            return false;
        }
    }
}
