package dev.gcscache.store;

import dev.gcscache.text.Hashes;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An object to write. Every write is conditional, which makes it safe to repeat.
 *
 * @param replaces the generation that must stand now, or {@link ObjectStore#ABSENT}
 * @param crc32c of the whole content; the store refuses anything else
 */
public record NewObject(String name, long replaces, long size, int crc32c, Attributes attributes) {

    /** What is stored beside the content. */
    public record Attributes(String contentType, @Nullable Instant lastUsed, Map<String, String> metadata) {
        public static final String BINARY = "application/octet-stream";

        public static Attributes usedNow(String contentType) {
            return new Attributes(contentType, Instant.now(), Map.of());
        }
    }

    public static NewObject of(String name, long replaces, byte[] content, Attributes attributes) {
        return new NewObject(name, replaces, content.length, Hashes.crc32c(content, content.length), attributes);
    }
}
