package dev.gcscache.store;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.InOrder;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Tasks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/** Cuts a stream into parts, and uploads them in parallel while the stream is still being produced. */
public final class PartUpload implements AutoCloseable {
    /** Small parts first: a small archive is spread over several connections, and its last part is soon done. */
    private static final int SMALL_PART = 4 << 20;

    private static final int LARGE_PART = 8 << 20;

    private final StagingArea area;
    private final Tasks tasks;
    private final Queue<byte[]> spare = new ConcurrentLinkedQueue<>();
    private final Map<Integer, ObjectInfo> uploaded = new ConcurrentHashMap<>();
    private final CRC32C crc = new CRC32C();
    private byte[] part = new byte[0];
    private int filled;
    private int count;
    private long size;

    PartUpload(StagingArea area, Parallelism parallelism) {
        this.area = area;
        int transfers = Math.max(1, parallelism.transfers(LARGE_PART) - 1);
        this.tasks = new Tasks("upload", transfers, transfers);
    }

    public void write(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            int limit = count < ObjectStore.MAX_COMPOSE_SOURCES ? SMALL_PART : LARGE_PART;
            if (filled == limit) {
                send();
                continue;
            }
            int step = Math.min(bytes.remaining(), limit - filled);
            if (part.length < filled + step) {
                grow(filled + step, limit);
            }
            bytes.get(part, filled, step);
            filled += step;
        }
    }

    private void grow(int needed, int limit) {
        byte[] used = spare.poll();
        byte[] larger =
                used != null && used.length >= limit ? used : new byte[needed < limit / 16 ? limit / 16 : limit];
        System.arraycopy(part, 0, larger, 0, filled);
        part = larger;
    }

    private void send() throws IOException {
        byte[] bytes = part;
        int length = filled;
        int index = count++;
        crc.update(bytes, 0, length);
        size += length;
        tasks.run(() -> {
            uploaded.put(index, area.put(bytes, length));
            spare.add(bytes);
        });
        part = new byte[0];
        filled = 0;
    }

    /**
     * Sends the rest, and gives the whole its name in place of the generation {@code replaces}. What fits one part
     * goes there directly, because a composed object has no MD5, without which gsutil needs a compiled crcmod.
     */
    public ObjectInfo finish(String name, long replaces, NewObject.Attributes attributes) throws IOException {
        if (count == 0) {
            crc.update(part, 0, filled);
            return area.store().put(new NewObject(name, replaces, filled, crc32c(), attributes), part);
        }
        List<ObjectInfo> parts = parts();
        return area.store().compose(new NewObject(name, replaces, size, crc32c(), attributes), parts);
    }

    /** Of the whole, once it is finished. */
    public int crc32c() {
        return (int) crc.getValue();
    }

    /** Waits for every part, and joins them in groups until one compose can take them. */
    private List<ObjectInfo> parts() throws IOException {
        send();
        tasks.finish();
        List<ObjectInfo> level = IntStream.range(0, count)
                .mapToObj(index -> requireNonNull(uploaded.get(index)))
                .toList();
        while (level.size() > ObjectStore.MAX_COMPOSE_SOURCES) {
            level = join(level);
        }
        return level;
    }

    private List<ObjectInfo> join(List<ObjectInfo> level) throws IOException {
        List<ObjectInfo> next = new ArrayList<>();
        InOrder<ObjectInfo> joins = new InOrder<>(tasks, level.size(), next::add);
        for (int start = 0; start < level.size(); start += ObjectStore.MAX_COMPOSE_SOURCES) {
            List<ObjectInfo> group =
                    level.subList(start, Math.min(level.size(), start + ObjectStore.MAX_COMPOSE_SOURCES));
            joins.submit(() -> area.join(Parts.of(group)));
        }
        joins.finish();
        return next;
    }

    @Override
    public void close() {
        tasks.close();
    }
}
