package dev.gcscache.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** Which uses of the clock count as a question for the date. Each class is judged by itself. */
class ClockWeaverTest {
    private static final long EXPIRY = 2_000_000_000_000L;

    interface Asking {
        class Today {
            Object use() {
                return LocalDate.now();
            }
        }

        class ThisYear {
            boolean use() {
                return Year.now().isLeap();
            }
        }

        class Weekday {
            Object use() {
                return ZonedDateTime.now().getDayOfWeek();
            }
        }

        class OldCalendar {
            int use() {
                return Calendar.getInstance().get(Calendar.YEAR);
            }
        }

        class NewCalendar {
            Object use() {
                return new GregorianCalendar();
            }
        }

        class OldDate {
            boolean use() {
                return new Date().before(new Date(EXPIRY));
            }
        }

        class Subclass extends Date {
            private static final long serialVersionUID = 1;
        }

        class Millis {
            boolean use() {
                return System.currentTimeMillis() < EXPIRY;
            }
        }

        class Seconds {
            boolean use(long expiry) {
                return System.currentTimeMillis() / 1000 < expiry;
            }
        }

        class Age {
            boolean use() {
                return System.currentTimeMillis() - EXPIRY > 0;
            }
        }

        class Left {
            boolean use() {
                return EXPIRY - System.currentTimeMillis() > 0;
            }
        }

        class Before {
            boolean use(Instant expiry) {
                return Instant.now().isBefore(expiry);
            }
        }

        class Until {
            long use(Instant expiry) {
                return Duration.between(Instant.now(), expiry).toDays();
            }
        }

        class OfClock {
            boolean use(Clock clock) {
                return clock.millis() < EXPIRY;
            }
        }

        class Returned {
            long use() {
                return System.currentTimeMillis();
            }
        }

        class PassedOn {
            void use(List<Instant> all) {
                all.add(Instant.now());
            }
        }

        class Spelled {
            boolean use() {
                return ("" + Instant.now()).startsWith("2027");
            }
        }

        class Reference {
            Supplier<Instant> use() {
                return Instant::now;
            }
        }

        class OpenField {
            long made = System.currentTimeMillis();
        }

        class Getter {
            private long made;

            long made() {
                return made;
            }

            void use() {
                made = System.currentTimeMillis();
            }
        }

        class Month {
            long use() {
                LocalDateTime now = LocalDateTime.now();
                return ChronoUnit.DAYS.between(now, now.plusMonths(1));
            }
        }

        class Either {
            boolean use(Instant given) {
                Instant end;
                if (given != null) {
                    end = given;
                } else {
                    end = Instant.now();
                }
                return end.isAfter(Instant.now());
            }
        }

        class Parameter {
            boolean use(Instant end) {
                if (end == null) {
                    end = Instant.now();
                }
                return end.isAfter(Instant.now());
            }
        }

        class Choice {
            boolean use(boolean fixed) {
                return (fixed ? EXPIRY : System.currentTimeMillis()) > System.currentTimeMillis();
            }
        }

        class MixedField {
            private long end = System.currentTimeMillis();

            void fix() {
                end = EXPIRY;
            }

            boolean use() {
                return System.currentTimeMillis() < end;
            }
        }

        class Loop {
            void use() {
                long last = 0;
                while (last < EXPIRY) {
                    last = System.currentTimeMillis();
                }
            }
        }
    }

    interface Measuring {
        class Millis {
            long use(Runnable work) {
                long start = System.currentTimeMillis();
                work.run();
                return System.currentTimeMillis() - start;
            }
        }

        class Instants {
            Duration use(List<String> all) {
                for (String one : all) {
                    System.out.println(one);
                }
                Instant start = Instant.now();
                return Duration.between(start, Instant.now());
            }
        }

        class Caught {
            long use() {
                try {
                    Instant start = Instant.now();
                    return ChronoUnit.MILLIS.between(start, Instant.now());
                } catch (RuntimeException e) {
                    return 0;
                }
            }
        }

        class OldDates {
            long use() {
                Date start = new Date();
                return new Date().getTime() - start.getTime();
            }
        }

        class OfClock {
            long use(Clock clock) {
                long start = clock.millis();
                return clock.millis() - start;
            }
        }

        class Deadline {
            void use(int seconds) {
                long end = System.currentTimeMillis() + seconds * 1000L;
                while (System.currentTimeMillis() < end) {
                    Thread.onSpinWait();
                }
            }
        }

        class LaterInstant {
            boolean use(Duration wait) {
                Instant end = Instant.now().plus(wait);
                return Instant.now().isBefore(end);
            }
        }

        class Stopwatch {
            private long start = 0;

            double seconds() {
                return (System.currentTimeMillis() - start) / 1000.0;
            }

            void start() {
                start = System.currentTimeMillis();
            }
        }

        class Stamp {
            void use(Logger log, String text) {
                log.info(LocalDateTime.now() + " " + text);
                System.out.println(new Date());
            }
        }

        class Fixed {
            Object use() {
                return List.of(
                        LocalDate.of(2030, 1, 1),
                        new Date(EXPIRY),
                        new GregorianCalendar(2030, 1, 1),
                        System.nanoTime());
            }
        }
    }

    private static boolean asks(Class<?> type) throws IOException {
        try (InputStream file = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return ClockWeaver.weave(file.readAllBytes(), "entry") != null;
        }
    }

    @Test
    void aUseThatCanTellTheDateCounts() {
        assertThat(Asking.class.getDeclaredClasses())
                .isNotEmpty()
                .allSatisfy(type -> assertThat(asks(type)).isTrue());
    }

    @Test
    void aDurationOrATimeStampInALogDoesNot() {
        assertThat(Measuring.class.getDeclaredClasses())
                .isNotEmpty()
                .allSatisfy(type -> assertThat(asks(type)).isFalse());
    }
}
