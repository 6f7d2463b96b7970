package dev.gcscache.agent;

import java.util.Arrays;
import java.util.List;

/** What a method gives that reads the clock. */
enum ClockCall {
    NONE,

    /** A date, or a calendar. It always counts. */
    DAY,

    /** A time in a zone. {@link TimeUses} tells whether it counts. */
    TIME,

    /** The same without a zone. */
    INSTANT;

    private static final List<String> WORDS =
            Arrays.asList("currentTimeMillis", "java/time/", "java/util/Date", "Calendar", "org/joda/time/");
    private static final List<String> OF_JODA =
            Arrays.asList("DateTime", "LocalDate", "LocalDateTime", "YearMonth", "Instant");

    /** Whether a class file, as Latin-1 text, may hold such a call. */
    static boolean mayBeIn(String classFile) {
        for (String word : WORDS) {
            if (classFile.contains(word)) {
                return true;
            }
        }
        return false;
    }

    static ClockCall of(String owner, String name, String descriptor) {
        String type = owner.substring(owner.lastIndexOf('/') + 1);
        boolean plainNew = name.equals("<init>") && descriptor.equals("()V");
        if (owner.startsWith("java/time/") && (name.equals("now") || name.equals("dateNow"))) {
            if (type.endsWith("Time")) {
                return type.endsWith("DateTime") ? TIME : NONE;
            }
            return type.equals("Instant") ? INSTANT : DAY;
        } else if (owner.startsWith("org/joda/time/")) {
            return OF_JODA.contains(type) && (plainNew || name.equals("now")) ? INSTANT : NONE;
        } else if (owner.equals("java/util/Calendar") || owner.equals("java/util/GregorianCalendar")) {
            return name.equals("getInstance") || (name.equals("<init>") && !descriptor.startsWith("(I")) ? DAY : NONE;
        }
        return (owner.equals("java/lang/System") && name.equals("currentTimeMillis"))
                        || (owner.equals("java/util/Date") && plainNew)
                        || (isClock(owner) && (name.equals("instant") || name.equals("millis")))
                ? INSTANT
                : NONE;
    }

    static boolean isClock(String owner) {
        return owner.equals("java/time/Clock") || owner.equals("java/time/InstantSource");
    }
}
