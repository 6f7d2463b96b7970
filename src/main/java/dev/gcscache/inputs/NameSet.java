package dev.gcscache.inputs;

import dev.gcscache.agent.AskedNames;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Names of files in jars, in two bytes each. It has each name that was put in, and one in 16,000 of the others in their folders, for which a
 * file counts in vain. Each hash takes one of many slots, and the gaps between the taken ones are written.
 */
public final class NameSet {
    private static final int SLOTS_PER_NAME = 1 << 14;

    /** A name in JSON may have 50,000 characters. */
    private static final int PIECE = 20_000;

    private final int slots;
    private final int[] taken;

    private NameSet(int slots, int[] taken) {
        this.slots = slots;
        this.taken = taken;
    }

    /** Of the {@link AskedNames#hashes} of each name. */
    public static NameSet of(int[] hashes) {
        int slots = (int) Math.min(Integer.MAX_VALUE, (long) SLOTS_PER_NAME * hashes.length);
        return new NameSet(
                slots,
                IntStream.of(hashes).map(hash -> slot(hash, slots)).sorted().toArray());
    }

    private static int slot(int hash, int slots) {
        return (int) ((Integer.toUnsignedLong(hash * 0x9E3779B9) * slots) >>> Integer.SIZE);
    }

    public boolean mayHave(String name) {
        int[] hashes = AskedNames.hashes(name);
        return Arrays.binarySearch(taken, slot(hashes[1], slots)) >= 0
                && Arrays.binarySearch(taken, slot(hashes[0], slots)) >= 0;
    }

    /** Each has a letter for its place in front. */
    public List<String> pieces() {
        ByteBuffer gaps = ByteBuffer.allocate(Integer.BYTES + 2 * (taken.length + slots / Character.MAX_VALUE))
                .putInt(slots);
        int at = 0;
        for (int slot : taken) {
            // A gap that is too long gets a slot taken on the way.
            do {
                int gap = Math.min(slot - at, Character.MAX_VALUE);
                gaps.putChar((char) gap);
                at += gap;
            } while (at < slot);
        }
        String text = Base64.getEncoder().encodeToString(Arrays.copyOf(gaps.array(), gaps.position()));
        return IntStream.rangeClosed(0, text.length() / PIECE)
                .mapToObj(piece -> (char) ('A' + piece)
                        + text.substring(piece * PIECE, Math.min(text.length(), (piece + 1) * PIECE)))
                .toList();
    }

    public static NameSet read(Collection<String> pieces) throws IOException {
        try {
            ByteBuffer gaps = ByteBuffer.wrap(Base64.getDecoder()
                    .decode(pieces.stream()
                            .filter(piece -> !piece.isEmpty())
                            .sorted()
                            .map(piece -> piece.substring(1))
                            .collect(Collectors.joining())));
            int slots = gaps.getInt();
            int[] taken = new int[gaps.remaining() / 2];
            for (int at = 0; at < taken.length; at++) {
                taken[at] = (at == 0 ? 0 : taken[at - 1]) + gaps.getChar();
            }
            return new NameSet(slots, taken);
        } catch (IllegalArgumentException | BufferUnderflowException e) {
            throw new IOException("the names that a run asked for are damaged", e);
        }
    }
}
