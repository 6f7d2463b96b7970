package dev.gcscache.archive;

import dev.gcscache.text.DamagedException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * The frame of the gzip members that we write. Each has an extra field, {@code GC}, with the member's whole length,
 * so a reader finds the next member without inflating this one. Other readers skip the field.
 */
final class GzipMember {
    static final int HEADER = 20;
    static final int TRAILER = 8;

    private static final byte[] START = {0x1f, (byte) 0x8b, 8, 4, 0, 0, 0, 0, 0, (byte) 0xff, 8, 0, 'G', 'C', 4, 0};

    private GzipMember() {}

    /** Frames the deflate data that lies between {@link #HEADER} and the buffer's position. */
    static void frame(ByteBuffer member, ByteBuffer raw) {
        member.order(ByteOrder.LITTLE_ENDIAN)
                .putInt(crc(raw))
                .putInt(raw.limit())
                .flip();
        member.put(0, START).putInt(START.length, member.limit());
    }

    /** The length of the member that starts with these bytes, or -1 if it is not one of ours. */
    static int length(byte[] header) {
        if (header.length < HEADER || !Arrays.equals(header, 0, START.length, START, 0, START.length)) {
            return -1;
        }
        int length = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt(START.length);
        return length > HEADER + TRAILER && length <= BlockCodec.MAX_COMPRESSED ? length : -1;
    }

    /** What a whole member claims to inflate to. */
    static int rawLength(ByteBuffer member) {
        return member.duplicate().order(ByteOrder.LITTLE_ENDIAN).getInt(member.limit() - Integer.BYTES);
    }

    /** Inflates a whole member, and leaves {@code raw} ready to be read. */
    static void inflate(ByteBuffer member, ByteBuffer raw) {
        int end = member.limit() - TRAILER;
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(member.slice(HEADER, end - HEADER));
            inflater.inflate(raw.clear());
            raw.flip();
            member.order(ByteOrder.LITTLE_ENDIAN);
            if (!inflater.finished() || member.getInt(end) != crc(raw) || member.getInt(end + 4) != raw.limit()) {
                throw new DamagedException("a gzip member fails its check");
            }
        } catch (DataFormatException e) {
            throw new DamagedException("a gzip member is corrupt", e);
        } finally {
            inflater.end();
        }
    }

    private static int crc(ByteBuffer raw) {
        CRC32 crc = new CRC32();
        crc.update(raw.slice(0, raw.limit()));
        return (int) crc.getValue();
    }
}
