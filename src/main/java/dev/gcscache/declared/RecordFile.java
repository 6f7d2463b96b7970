package dev.gcscache.declared;

import dev.gcscache.entry.Effect;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.Summary;
import dev.gcscache.machine.LocalRecord;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Keeps an up-to-date record under {@code home}. Losing it costs only time. */
record RecordFile(Path file, String platform, String patterns, Reporter reporter) {
    private static final int VERSION = 3;

    Instant written() {
        try {
            return Files.getLastModifiedTime(file).toInstant();
        } catch (IOException gone) {
            return Instant.EPOCH;
        }
    }

    /** The record, if it was made with the same patterns and on this platform. A container may share the host's files. */
    Optional<UpToDateRecord> read() {
        return new LocalRecord(file, VERSION).read(in -> {
            if (!in.text().equals(platform) || !in.text().equals(patterns)) {
                throw new IllegalArgumentException("It is of another platform or other patterns.");
            }
            return new UpToDateRecord(
                    in.text(), in.number(), in.flag() ? in.text() : null, work(in), in.flag(), in.list(() -> item(in)));
        });
    }

    private static WorkDone work(LocalRecord.In in) {
        return new WorkDone(
                in.map(in::text, in::text),
                in.flag(),
                Duration.ofMillis(in.number()),
                in.list(() ->
                        new Effect(in.text(), Effect.Kind.valueOf(in.text()), in.text(), in.map(in::text, in::text))));
    }

    private static UpToDateRecord.Item item(LocalRecord.In in) {
        Summary summary = new Summary(in.text(), in.number(), in.number(), in.number(), in.number());
        return new UpToDateRecord.Item(in.text(), in.text(), in.text(), in.text(), in.flag(), summary);
    }

    void write(UpToDateRecord record) {
        try {
            new LocalRecord(file, VERSION).write(out -> {
                out.text(platform).text(patterns).text(record.branch()).number(record.generation());
                out.flag(record.checksum() != null);
                Optional.ofNullable(record.checksum()).ifPresent(out::text);
                write(record.work(), out);
                out.flag(record.complete()).list(record.items(), item -> write(item, out));
            });
        } catch (IOException e) {
            reporter.debug("Cannot write " + file + ": " + CacheException.reason(e));
        }
    }

    private static void write(WorkDone work, LocalRecord.Out out) {
        BiConsumer<String, String> pair = (name, text) -> out.text(name).text(text);
        out.map(work.hashes(), pair).flag(work.leftovers()).number(work.took().toMillis());
        out.list(work.effects(), effect -> {
            out.text(effect.step()).text(effect.kind().name());
            out.text(effect.subject()).map(effect.details(), pair);
        });
    }

    private static void write(UpToDateRecord.Item item, LocalRecord.Out out) {
        Summary tree = item.summary();
        out.text(tree.fingerprint()).number(tree.files()).number(tree.bytes());
        out.number(tree.entries()).number(tree.lastChange());
        out.text(item.name()).text(item.recorded()).text(item.path());
        out.text(item.identity()).flag(item.exact());
    }
}
