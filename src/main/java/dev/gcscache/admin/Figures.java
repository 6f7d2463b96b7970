package dev.gcscache.admin;

import dev.gcscache.text.Format;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** Totals and times, as {@code list} and {@code prune} show them. */
final class Figures {
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Figures() {}

    static String entries(long count) {
        return Format.number(count) + (count == 1 ? " entry" : " entries");
    }

    static String total(long entries, long versions, long size) {
        return entries(entries) + (versions > entries ? " with " + Format.count(versions, "version") : "") + ", "
                + Format.bytes(size);
    }

    static long size(List<ListedEntry> listed) {
        return listed.stream().mapToLong(ListedEntry::size).sum();
    }

    static String time(Instant time) {
        return MINUTES.format(time);
    }
}
