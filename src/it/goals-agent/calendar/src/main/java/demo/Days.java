package demo;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.SimpleTimeZone;
import java.util.TimeZone;

public class Days {
    /** Moves the JVM to a zone in which a day has begun since its start. */
    public static void passMidnight() throws InterruptedException {
        Thread.sleep(1000);
        int second = LocalTime.now(ZoneOffset.UTC).toSecondOfDay();
        int offset = second < 43_200 ? -second : 86_400 - second;
        TimeZone.setDefault(new SimpleTimeZone(
                offset * 1000, ZoneOffset.ofTotalSeconds(offset).getId()));
    }

    public static LocalDate today() {
        return LocalDate.now();
    }
}
