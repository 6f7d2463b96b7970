package dev.gcscache.machine;

import dev.gcscache.text.Hashes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A private file in the plugin's home: a version, values that are read in the order in which they were written, and a checksum.
 * It reads as absent if it is damaged or has another version, so whoever changes its values only has to raise the version.
 */
public record LocalRecord(Path file, int version) {
    /** The reader may refuse a value with an {@link IllegalArgumentException}. */
    public <T> Optional<T> read(Function<In, T> reader) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            ByteBuffer whole = ByteBuffer.wrap(bytes);
            int end = bytes.length - Integer.BYTES;
            return end > 0 && whole.getInt(end) == Hashes.crc32c(bytes, end) && whole.getInt() == version
                    ? Optional.of(reader.apply(new In(whole.limit(end))))
                    : Optional.empty();
        } catch (IOException | BufferUnderflowException | IllegalArgumentException absentOrDamaged) {
            return Optional.empty();
        }
    }

    /** Replaces the record in one step. */
    public void write(Consumer<Out> writer) throws IOException {
        Out out = new Out().count(version);
        writer.accept(out);
        out.count(Hashes.crc32c(out.bytes.toByteArray(), out.bytes.size()));
        LocalFiles.writePrivately(file, out.bytes.toByteArray());
    }

    /** The values of a record that is being read. */
    public static final class In {
        private final ByteBuffer bytes;

        private In(ByteBuffer bytes) {
            this.bytes = bytes;
        }

        public long number() {
            return bytes.getLong();
        }

        public boolean flag() {
            return bytes.get() != 0;
        }

        public String text() {
            int length = bytes.getInt();
            int start = bytes.position();
            // Throws if the record ends first.
            bytes.position(start + length);
            return FileNames.decode(bytes.array(), bytes.arrayOffset() + start, length);
        }

        public <T> List<T> list(Supplier<T> item) {
            List<T> items = new ArrayList<>();
            for (int left = bytes.getInt(); left > 0; left--) {
                items.add(item.get());
            }
            return items;
        }

        public <K, V> Map<K, V> map(Supplier<K> key, Supplier<V> value) {
            Map<K, V> items = new HashMap<>();
            for (int left = bytes.getInt(); left > 0; left--) {
                items.put(key.get(), value.get());
            }
            return items;
        }
    }

    /** The values of a record that is being written. */
    public static final class Out {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        private Out() {}

        private Out add(byte... value) {
            bytes.writeBytes(value);
            return this;
        }

        private Out count(int value) {
            return add(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
        }

        public Out number(long value) {
            return add(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
        }

        public Out flag(boolean value) {
            return add((byte) (value ? 1 : 0));
        }

        /** Of any length. A file's name need not be Unicode. */
        public Out text(String value) {
            byte[] text = FileNames.encode(value);
            return count(text.length).add(text);
        }

        public <T> Out list(Collection<T> items, Consumer<T> item) {
            count(items.size());
            items.forEach(item);
            return this;
        }

        public <K, V> Out map(Map<K, V> items, BiConsumer<K, V> item) {
            count(items.size());
            items.forEach(item);
            return this;
        }
    }
}
