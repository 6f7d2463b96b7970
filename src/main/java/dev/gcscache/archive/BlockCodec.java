package dev.gcscache.archive;

import java.nio.ByteBuffer;

/** Compresses blocks one by one, so that their concatenation is an ordinary compressed stream. Not thread-safe. */
interface BlockCodec extends AutoCloseable {
    /** Room for a block that does not compress at all. */
    int MAX_COMPRESSED = TarFormat.BLOCK + TarFormat.BLOCK / 16;

    /** Both buffers are direct. Reads {@code raw} from 0 to its limit, and leaves {@code out} ready to be read. */
    void compress(ByteBuffer raw, ByteBuffer out);

    @Override
    void close();

    static BlockCodec of(Compression compression, int level) {
        return compression == Compression.ZSTD ? new ZstdCodec(level) : new GzipCodec(level);
    }
}
