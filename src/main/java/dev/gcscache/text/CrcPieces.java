package dev.gcscache.text;

/** The CRC32C of a whole from those of its pieces: it is the exclusive or of their shares. */
public final class CrcPieces {
    /** The CRC32C polynomial, with the lowest power in the highest bit. */
    private static final int POLYNOMIAL = 0x82F63B78;

    private static final int ONE = 1 << 31;

    private CrcPieces() {}

    /** The share of a piece that so many bytes follow. This multiplies by x to the power of their bits. */
    public static int share(int crc, long bytes) {
        int result = crc;
        int power = ONE >>> 8;
        for (long rest = bytes; rest > 0; rest >>= 1) {
            result = (rest & 1) == 0 ? result : multiply(result, power);
            power = multiply(power, power);
        }
        return result;
    }

    private static int multiply(int left, int right) {
        int product = 0;
        int term = right;
        for (int bit = ONE; bit != 0; bit >>>= 1) {
            product ^= (left & bit) == 0 ? 0 : term;
            term = term >>> 1 ^ ((term & 1) == 0 ? 0 : POLYNOMIAL);
        }
        return product;
    }
}
