package dev.gcscache.goals.results;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Gzip;
import dev.gcscache.goals.inputs.GoalKey;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.text.Hashes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The latest result of each execution on a branch, for each kind of machine that builds it. It holds the tiny ones itself,
 * tells which others to fetch ahead, and what a miss is to be compared with. A result that it does not list may well exist.
 */
public record BranchIndex(Map<String, List<Item>> byExecution) {
    static final BranchIndex EMPTY = new BranchIndex(Map.of());
    static final int MAX_BYTES = 16 << 20;

    /** A result up to this size travels in the index. */
    static final int TINY = 16 << 10;

    /** Every build downloads the index, so it holds no more results than this. */
    private static final int MAX_HELD = 6 << 20;

    private static final int VERSION = 1;

    /** In the place of an execution, for an item that voids the results of its digest up to its time. */
    private static final String WITHDRAWN = "withdrawn";

    /** In the place of an execution, for an item that stands for the note on the runs of its digest. */
    private static final String RUNS = "runs";

    /** In the place of an execution, for the item that holds the {@link KnownDigests}. */
    private static final String DIGESTS = "digests";

    /** An execution that no build has reached for this long has left the project. */
    private static final Duration IDLE = Duration.ofDays(30);

    /**
     * One result.
     *
     * @param machine the platform and the Java of the build that listed it. Jobs of a matrix would otherwise undo each other's work
     * @param used when a build last noted its use
     * @param note the {@link RunHistory} that ends with it
     * @param held the result itself, or nothing
     */
    @SuppressWarnings("ArrayRecordComponent") // Items are never compared.
    public record Item(
            String execution, String machine, String digest, long size, Instant used, byte[] note, byte[] held) {
        boolean isHeld() {
            return held.length > 0;
        }

        Map<String, String> parts() {
            return RunHistory.latestOf(Gzip.json(note));
        }

        /** Tells that a run with this key has read what the key has. Each set of reads is an item, so racing builds keep all. */
        static Item ofRun(GoalKey key) {
            String digest = key.with(Map.of()).digest();
            String slot = NamedHashes.hash(digest + key.reads()).substring(0, 16);
            return new Item(RUNS, slot, digest, 0, Instant.now(), RunNotes.with(new byte[0], key.reads()), new byte[0]);
        }

        Item holding(byte[] result) {
            return new Item(execution, machine, digest, size, used, note, result);
        }
    }

    /** A damaged one lists nothing. */
    public static BranchIndex read(byte[] bytes) {
        int end = bytes.length - Integer.BYTES;
        if (end < 0 || ByteBuffer.wrap(bytes).getInt(end) != Hashes.crc32c(bytes, end)) {
            return EMPTY;
        }
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, end))) {
            Map<String, List<Item>> items = new LinkedHashMap<>();
            for (boolean known = in.readInt() == VERSION; known && in.available() > 0; ) {
                Item item = new Item(
                        in.readUTF(),
                        in.readUTF(),
                        in.readUTF(),
                        in.readLong(),
                        Instant.ofEpochMilli(in.readLong()),
                        readBytes(in),
                        readBytes(in));
                if (Coordinates.isDigest(item.digest)) {
                    items.computeIfAbsent(item.execution, execution -> new ArrayList<>())
                            .add(item);
                }
            }
            return new BranchIndex(items);
        } catch (IOException damaged) {
            return EMPTY;
        }
    }

    private static byte[] readBytes(DataInputStream in) throws IOException {
        return in.readNBytes(Math.max(0, in.readInt()));
    }

    /** That of this kind of machine comes first, and then the latest. */
    List<Item> of(String execution, String machine) {
        List<Item> items = new ArrayList<>(byExecution.getOrDefault(execution, List.of()));
        items.sort(Comparator.comparing(item -> !item.machine.equals(machine)));
        return items;
    }

    Optional<Item> find(String execution, String digest) {
        return byExecution.getOrDefault(execution, List.of()).stream()
                .filter(item -> item.digest.equals(digest))
                .findFirst();
    }

    /** What the runs that began with this key have read, as far as it holds the notes on them. */
    Stream<Set<String>> runs(String digest) {
        return byExecution.getOrDefault(RUNS, List.of()).stream()
                .filter(item -> item.digest.equals(digest))
                .flatMap(item -> RunNotes.read(item.note).stream());
    }

    KnownDigests digests() {
        return new KnownDigests(
                of(DIGESTS, "").stream().map(Item::note).findFirst().orElse(new byte[0]));
    }

    /** The item that knows these digests too. */
    Item knowing(Collection<String> more) {
        return new Item(DIGESTS, "", "0".repeat(64), 0, Instant.now(), digests().with(more), new byte[0]);
    }

    Optional<Instant> withdrawn(String digest) {
        return find(WITHDRAWN, digest).map(Item::used);
    }

    /** With that withdrawal, and without the key's notes and the execution's items, whose results it may hold. */
    byte[] withdrawing(String execution, String digest, Instant upTo) throws IOException {
        return with(
                List.of(new Item(WITHDRAWN, digest, digest, 0, upTo, new byte[0], new byte[0])),
                Stream.concat(Stream.of(digest), of(execution, "").stream().map(Item::digest))
                        .collect(Collectors.toSet()));
    }

    /**
     * With these items in the place of older ones, and without what is idle or does not fit. A result that it holds stays as it
     * is unless its digest is among the {@code replaced}, since another build may have replaced it meanwhile.
     */
    byte[] with(Collection<Item> changes, Set<String> replaced) throws IOException {
        Map<List<String>, Item> all = new HashMap<>();
        byExecution.values().stream()
                .flatMap(List::stream)
                .filter(item -> item.execution.equals(WITHDRAWN) || !replaced.contains(item.digest))
                .forEach(item -> all.put(List.of(item.execution, item.machine), item));
        for (Item change : changes) {
            all.put(
                    List.of(change.execution, change.machine),
                    find(change.execution, change.digest)
                            .filter(old -> old.isHeld() && !replaced.contains(old.digest))
                            .map(old -> change.holding(old.held))
                            .orElse(change));
        }
        Instant idle = Instant.now().minus(IDLE);
        return write(all.values().stream()
                .filter(item -> item.used.isAfter(idle))
                .sorted(Comparator.comparing(Item::used).reversed())
                .toList());
    }

    private static byte[] write(List<Item> items) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(VERSION);
        long held = 0;
        for (Item item : items) {
            held += item.held.length;
            byte[] result = held <= MAX_HELD ? item.held : new byte[0];
            int texts = 3 * (item.execution.length() + item.machine.length()) + 100;
            if (bytes.size() + texts + item.note.length + result.length < MAX_BYTES) {
                out.writeUTF(item.execution);
                out.writeUTF(item.machine);
                out.writeUTF(item.digest);
                out.writeLong(item.size);
                out.writeLong(item.used.toEpochMilli());
                for (byte[] part : List.of(item.note, result)) {
                    out.writeInt(part.length);
                    out.write(part);
                }
            }
        }
        out.writeInt(Hashes.crc32c(bytes.toByteArray(), bytes.size()));
        return bytes.toByteArray();
    }
}
