package dev.gcscache.declared.npm;

import dev.gcscache.entry.EntryAccess;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.LongBag;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** How the objects in the store differ from a file index. It keeps hashes of names, not the names. */
final class FileComparison {
    private final EntryAccess to;
    private final EntryObjects objects;
    private final LongBag wanted = new LongBag();
    private final LongBag exact = new LongBag();
    private final LongBag equal = new LongBag();
    private final Map<Long, Long> differing = new HashMap<>();
    private final Predicate<ObjectInfo> mayStay;
    private long missing;
    private boolean strays;

    /** Compares. {@code onStray} gets each object under the content's prefixes that the index lacks. */
    FileComparison(
            EntryAccess to,
            EntryObjects objects,
            FileIndex index,
            Predicate<ObjectInfo> mayStay,
            IoConsumer<ObjectInfo> onStray)
            throws IOException {
        this.objects = objects;
        this.to = to;
        this.mayStay = mayStay;
        index.forEachFile(this::expect);
        IoConsumer<ObjectInfo> visit = object -> visit(object, onStray);
        if (!objects.listFiles(index.name, visit)) {
            objects.statFiles(index, object -> true, visit);
            objects.forEachFileObject(index.name, this::isStray, visit);
        }
    }

    private void expect(FileIndex.Line line) {
        wanted.add(Hashes.of(line.object()));
        exact.add(hash(line.object(), line.entry().size(), line.crc32c()));
        missing++;
    }

    private static long hash(String object, long size, int crc32c) {
        return Hashes.mix(Hashes.mix(Hashes.of(object), size), crc32c);
    }

    private void visit(ObjectInfo listed, IoConsumer<ObjectInfo> onStray) throws IOException {
        long key = Hashes.of(listed.name());
        if (!wanted.contains(key)) {
            if (objects.isOwn(listed)) {
                strays = true;
                onStray.accept(listed);
            }
            return;
        }
        to.store().withCrc(listed).ifPresent(object -> {
            if (mayStay.test(object)
                    && object.crc32c() != null
                    && exact.contains(hash(object.name(), object.size(), object.crc32c()))) {
                equal.add(key);
                missing--;
            } else {
                differing.put(key, object.generation());
            }
        });
    }

    private boolean isStray(String object) {
        return !wanted.contains(Hashes.of(object));
    }

    boolean isExact() {
        return missing == 0 && !strays;
    }

    boolean has(FileIndex.Line line) {
        return equal.contains(Hashes.of(line.object()));
    }

    /** The generation that an upload of this file replaces. */
    long generationOf(FileIndex.Line line) {
        return differing.getOrDefault(Hashes.of(line.object()), ObjectStore.ABSENT);
    }
}
