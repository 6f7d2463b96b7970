package dev.gcscache.agent;

import java.time.Clock;
import java.time.ZoneId;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Turns a question for the date into events, one for each zone in which the day matters. */
final class DateActs {
    private DateActs() {}

    /** {@code source} is the zone or the clock that the code has named, if any. */
    static void note(boolean ofInstant, @Nullable Object source, String entry, EventLog log) {
        // Any other clock may be a mock, which would count a call.
        String type = source == null ? "" : source.getClass().getName();
        if (type.equals("java.time.Clock$FixedClock")) {
            return;
        }
        Object zone =
                source != null && type.equals("java.time.Clock$SystemClock") ? ((Clock) source).getZone() : source;
        String id = zone instanceof ZoneId
                ? ((ZoneId) zone).getId()
                : zone instanceof TimeZone ? ((TimeZone) zone).getID() : "";
        log.note(Event.DATE, id + "\n" + entry);
        if (ofInstant || (id.isEmpty() && source != null)) {
            log.note(Event.DATE, "UTC\n" + entry);
        }
    }
}
