package dev.gcscache.declared;

import dev.gcscache.entry.FieldTree;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.Summary;
import dev.gcscache.machine.LocalFiles;
import dev.gcscache.machine.Reporter;
import dev.gcscache.text.CacheException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.Properties;

/** Keeps an up-to-date record under {@code home}. Losing it costs only time. */
record RecordFile(Path file, String platform, Reporter reporter) {
    private static final long VERSION = 2;

    Instant written() {
        try {
            return Files.getLastModifiedTime(file).toInstant();
        } catch (IOException gone) {
            return Instant.EPOCH;
        }
    }

    /** The record, if it was made with these patterns and on this platform. A container may share the host's files. */
    Optional<UpToDateRecord> read(String patterns) {
        try {
            PropertyTree top = new PropertyTree(new Properties(), "");
            top.all().load(new ByteArrayInputStream(Files.readAllBytes(file)));
            return top.amount("version") != VERSION
                            || !top.text("platform").equals(platform)
                            || !top.text("patterns").equals(patterns)
                    ? Optional.empty()
                    : Optional.of(new UpToDateRecord(
                            top.text("branch"),
                            top.amount("generation"),
                            top.all().getProperty("checksum"),
                            WorkDone.read(top),
                            patterns,
                            top.isSet("complete"),
                            top.items("items").stream().map(RecordFile::item).toList()));
        } catch (IOException | IllegalArgumentException e) {
            reporter.debug("No record of an earlier restore or store: " + CacheException.reason(e));
            return Optional.empty();
        }
    }

    private static UpToDateRecord.Item item(FieldTree item) {
        Summary summary = new Summary(
                item.text("fingerprint"),
                item.amount("files"),
                item.amount("bytes"),
                item.amount("entries"),
                item.amount("lastChange"));
        return new UpToDateRecord.Item(
                item.text("name"),
                item.text("recorded"),
                item.text("path"),
                item.text("identity"),
                item.isSet("exact"),
                summary);
    }

    void write(UpToDateRecord record) {
        PropertyTree top = new PropertyTree(new Properties(), "")
                .put("version", VERSION)
                .put("platform", platform)
                .put("branch", record.branch())
                .put("generation", record.generation())
                .put("patterns", record.patterns())
                .put("complete", record.complete());
        Optional.ofNullable(record.checksum()).ifPresent(checksum -> top.put("checksum", checksum));
        record.work().writeTo(top);
        for (UpToDateRecord.Item item : record.items()) {
            Summary summary = item.summary();
            top.addItem("items")
                    .put("name", item.name())
                    .put("recorded", item.recorded())
                    .put("path", item.path())
                    .put("identity", item.identity())
                    .put("exact", item.exact())
                    .put("fingerprint", summary.fingerprint())
                    .put("files", summary.files())
                    .put("bytes", summary.bytes())
                    .put("entries", summary.entries())
                    .put("lastChange", summary.lastChange());
        }
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            top.all().store(bytes, null);
            LocalFiles.writePrivately(file, bytes.toByteArray());
        } catch (IOException e) {
            reporter.debug("Cannot write " + file + ": " + CacheException.reason(e));
        }
    }
}
