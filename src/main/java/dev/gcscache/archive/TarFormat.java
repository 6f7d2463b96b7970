package dev.gcscache.archive;

/** Where things are in a ustar header. */
final class TarFormat {
    static final int RECORD = 512;
    static final int NAME_LENGTH = 100;
    static final int MODE = 100;
    static final int OWNER = 108;
    static final int GROUP = 116;
    static final int SIZE = 124;
    static final int MODIFIED = 136;
    static final int CHECKSUM = 148;
    static final int TYPE = 156;
    static final int LINK = 157;
    static final int MAGIC = 257;
    static final int PREFIX = 345;
    static final int PREFIX_LENGTH = 155;

    /** The largest number that eleven octal digits hold. */
    static final long MAX_OCTAL = (1L << 33) - 1;

    /** The unit of work: a stretch of the tar stream that one thread fills, compresses or writes out. */
    static final int BLOCK = 1 << 20;

    private TarFormat() {}

    static int padding(long size) {
        return (int) (-size & (RECORD - 1));
    }

    /** The sum of a header's bytes, with its checksum field read as spaces. */
    static int checksum(byte[] bytes, int header) {
        int sum = 8 * ' ';
        for (int i = header; i < header + RECORD; i++) {
            sum += bytes[i] & 0xff;
        }
        for (int i = header + CHECKSUM; i < header + CHECKSUM + 8; i++) {
            sum -= bytes[i] & 0xff;
        }
        return sum;
    }
}
