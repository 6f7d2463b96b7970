package dev.gcscache.store;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One generation of an object.
 *
 * @param crc32c null only in a listing by a store that would have to read the object to know it
 * @param lastUsed Cloud Storage's custom time
 */
public record ObjectInfo(
        String name,
        long size,
        @Nullable Integer crc32c,
        long generation,
        Instant created,
        @Nullable Instant lastUsed,
        Map<String, String> metadata) {

    public boolean holds(long expectedSize, int expectedCrc) {
        return size == expectedSize && crc32c != null && crc32c == expectedCrc;
    }
}
