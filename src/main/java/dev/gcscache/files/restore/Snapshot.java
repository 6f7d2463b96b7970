package dev.gcscache.files.restore;

import dev.gcscache.files.Stat;
import dev.gcscache.files.Walker;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalRecord;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** The files and links of some trees at one moment, in eight bytes each. */
public final class Snapshot {
    private final long[] stamps;

    private Snapshot(LongStream stamps) {
        this.stamps = stamps.sorted().toArray();
    }

    public static Snapshot of(List<Target> targets, int threads) throws IOException {
        LongStream.Builder stamps = LongStream.builder();
        walk(targets, threads, (path, file, stat) -> stamps.add(stamp(file, stat)));
        return new Snapshot(stamps.build());
    }

    public static Snapshot read(LocalRecord.In in) {
        return new Snapshot(LongStream.range(0, in.number()).map(index -> in.number()));
    }

    public void writeTo(LocalRecord.Out out) {
        out.number(stamps.length);
        Arrays.stream(stamps).forEach(out::number);
    }

    public boolean isEmpty() {
        return stamps.length == 0;
    }

    /** Visits those that nothing has touched since. */
    public void forEachUntouched(List<Target> targets, int threads, Consumer<Path> action) throws IOException {
        walk(targets, threads, (path, file, stat) -> {
            if (Arrays.binarySearch(stamps, stamp(file, stat)) >= 0) {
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
