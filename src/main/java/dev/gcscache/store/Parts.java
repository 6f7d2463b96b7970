package dev.gcscache.store;

import dev.gcscache.text.CrcPieces;
import java.util.List;
import java.util.Objects;

/**
 * Staged objects that are to be joined into one.
 *
 * @param objects few enough for one compose
 */
public record Parts(List<ObjectInfo> objects, long size, int crc32c) {
    /** The concatenation of objects. Its CRC32C follows from theirs. */
    static Parts of(List<ObjectInfo> objects) {
        long size = 0;
        int crc = 0;
        for (ObjectInfo object : objects) {
            size += object.size();
            crc = CrcPieces.share(crc, object.size()) ^ Objects.requireNonNullElse(object.crc32c(), 0);
        }
        return new Parts(objects, size, crc);
    }
}
