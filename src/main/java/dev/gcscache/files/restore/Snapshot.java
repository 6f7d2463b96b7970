package dev.gcscache.files.restore;

import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.LongBag;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The files and links of some trees at one moment, in eight bytes each. */
public record Snapshot(ByteBuffer stamps) {
    public static Snapshot of(List<Target> targets, int threads) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        walk(targets, threads, (path, file, stat) -> out.writeLong(stamp(file, stat)));
        return new Snapshot(ByteBuffer.wrap(bytes.toByteArray()));
    }

    /** Visits those that nothing has touched since. */
    public void forEachUntouched(List<Target> targets, int threads, Consumer<Path> action) throws IOException {
        LongBag before = new LongBag();
        for (ByteBuffer rest = stamps.duplicate(); rest.remaining() >= Long.BYTES; ) {
            before.add(rest.getLong());
        }
        walk(targets, threads, (path, file, stat) -> {
            if (before.contains(stamp(file, stat))) {
                action.accept(file);
            }
        });
    }

    private static void walk(List<Target> targets, int threads, Walker.Visitor visitor) throws IOException {
        for (Target target : targets) {
            if (Files.exists(target.path())) {
                Walker.walk(target.path(), target.selection(), true, threads, (path, file, stat) -> {
                    if (!stat.isDirectory()
                            && stat.kind() != null
                            && !target.selection().isAddOnly(path)) {
                        visitor.visit(path, file, stat);
                    }
                });
            }
        }
    }

    private static long stamp(Path file, Stat stat) {
        return Hashes.mix(Hashes.of(FileNames.toText(file)), stat.stamp());
    }
}
