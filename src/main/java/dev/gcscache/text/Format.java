package dev.gcscache.text;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Numbers as the log shows them, the same in every locale. */
public final class Format {
    /** How many items a message names. */
    public static final int SOME = 3;

    private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB", "PB", "EB");

    private Format() {}

    public static String bytes(long bytes) {
        if (bytes < 1000) {
            return bytes + " B";
        }
        double amount = bytes / 1000.0;
        int unit = 0;
        while (amount >= 999.95) {
            amount /= 1000;
            unit++;
        }
        return tenths(amount) + " " + UNITS.get(unit);
    }

    public static String number(long number) {
        return String.format(Locale.US, "%,d", number);
    }

    /** A number with a noun whose plural ends in s. */
    public static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** The first few items, and how many more there are. */
    public static String some(List<String> items) {
        return some(items, items.size());
    }

    public static String some(List<String> first, long total) {
        return String.join(", ", first.subList(0, Math.min(SOME, first.size())))
                + (total > SOME ? ", and " + number(total - SOME) + " more" : "");
    }

    public static String time(Duration time) {
        long millis = time.toMillis();
        if (millis < 1000) {
            return millis + " ms";
        }
        return millis < 120_000 ? tenths(millis / 1000.0) + " s" : tenths(millis / 60_000.0) + " min";
    }

    private static String tenths(double amount) {
        long tenths = Math.round(amount * 10);
        return tenths / 10 + "." + tenths % 10;
    }
}
