package dev.gcscache.archive;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.Deflater;

/** Writes each block as a gzip member. Stretches that look compressed already are copied instead of deflated. */
final class GzipCodec implements BlockCodec {
    private static final int STRIPE = 32 << 10;
    private static final int SAMPLES = 512;

    /** Two samples of random bytes are equal once in 256; deflate gains little until that is far more common. */
    private static final int MAX_EQUAL_PAIRS = SAMPLES * (SAMPLES - 1) / 2 / 150;

    private final Deflater deflater;
    private final int[] counts = new int[256];

    GzipCodec(int level) {
        this.deflater = new Deflater(level, true);
    }

    @Override
    public void compress(ByteBuffer raw, ByteBuffer out) {
        out.clear().order(ByteOrder.LITTLE_ENDIAN).position(GzipMember.HEADER);
        int done = 0;
        for (int stripe = 0; stripe + STRIPE <= raw.limit(); stripe += STRIPE) {
            if (looksRandom(raw, stripe)) {
                deflate(raw.slice(done, stripe - done), out);
                copy(raw.slice(stripe, STRIPE), out, false);
                done = stripe + STRIPE;
            }
        }
        deflate(raw.slice(done, raw.limit() - done), out);
        copy(raw.slice(0, 0), out, true);
        GzipMember.frame(out, raw);
    }

    /** Ends on a byte boundary and refers to nothing before its input, so that anything may come before or after. */
    private void deflate(ByteBuffer input, ByteBuffer out) {
        if (input.hasRemaining()) {
            deflater.reset();
            deflater.setInput(input);
            do {
                deflater.deflate(out, Deflater.SYNC_FLUSH);
            } while (input.hasRemaining() && out.hasRemaining());
        }
    }

    /** A stored block of the deflate format. */
    private static void copy(ByteBuffer input, ByteBuffer out, boolean last) {
        int length = input.remaining();
        out.put((byte) (last ? 1 : 0))
                .putShort((short) length)
                .putShort((short) ~length)
                .put(input);
    }

    private boolean looksRandom(ByteBuffer raw, int stripe) {
        Arrays.fill(counts, 0);
        int equalPairs = 0;
        // An odd step, so that the samples do not keep to one column of tabular data.
        for (int i = 0; i < SAMPLES && equalPairs <= MAX_EQUAL_PAIRS; i++) {
            equalPairs += counts[raw.get(stripe + i * (STRIPE / SAMPLES - 1)) & 0xff]++;
        }
        return equalPairs <= MAX_EQUAL_PAIRS;
    }

    @Override
    public void close() {
        deflater.end();
    }
}
