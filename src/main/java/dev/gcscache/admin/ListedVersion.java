package dev.gcscache.admin;

import dev.gcscache.text.Text;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One version of an entry.
 *
 * @param size in the store; the latest version's takes in the metadata and the copy under the classic names
 * @param files null where only unpacking would tell
 * @param problem why it cannot be loaded, or empty
 */
record ListedVersion(
        ListedEntry cache,
        String id,
        @Nullable String checksum,
        long size,
        @Nullable Long files,
        Instant made,
        Instant lastUsed,
        String problem) {
    private static final int SHOWN_DIGITS = 12;

    String shortChecksum() {
        return checksum == null
                ? "-"
                : Text.printable(checksum.substring(0, Math.min(SHOWN_DIGITS, checksum.length())));
    }
}
