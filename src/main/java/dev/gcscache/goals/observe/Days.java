package dev.gcscache.goals.observe;

import dev.gcscache.agent.Event;
import dev.gcscache.report.Obstacle;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The calendar day as a read, one for each zone in which the project's own code has asked for the date. */
final class Days {
    private static final String SUBJECT = "";

    private Days() {}

    /** Throws an {@link Obstacle} if one of those days has ended since the start. {@code own} tests a watched entry. */
    static Set<String> names(Observation seen, Predicate<String> own, Instant start) {
        return seen.texts(Event.DATE).stream()
                .map(text -> text.split("\n", 2))
                .filter(lines -> own.test(lines[1]))
                .flatMap(lines -> lines[0].isEmpty() ? seen.texts(Event.ZONE).stream() : Stream.of(lines[0]))
                .map(zone -> name(zone, start))
                .collect(Collectors.toSet());
    }

    private static String name(String id, Instant start) {
        ZoneId zone = zone(id).orElseThrow(() ->
                new Obstacle.Thrown(Obstacle.Kind.UNSEEN, "asked for the date in the unknown zone " + id));
        if (!LocalDate.ofInstant(start, zone).equals(LocalDate.now(zone))) {
            throw new Obstacle.Thrown(Obstacle.Kind.INPUT_CHANGED, "the date changed");
        }
        // The log would take a slash for that of a path.
        return Reads.name(
                Event.DATE,
                SUBJECT + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId().replace('/', ' ')));
    }

    static String value(String subject, Instant when) {
        return zone(subject.replace(SUBJECT, "").replace(' ', '/'))
                .map(zone -> LocalDate.ofInstant(when, zone).toString())
                .orElse("unknown");
    }

    private static Optional<ZoneId> zone(String id) {
        try {
            return Optional.of(ZoneId.of(id, ZoneId.SHORT_IDS).normalized());
        } catch (DateTimeException unknown) {
            return Optional.empty();
        }
    }
}
