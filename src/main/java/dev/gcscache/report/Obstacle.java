package dev.gcscache.report;

import dev.gcscache.text.CacheException;
import dev.gcscache.text.SecretSearch;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Why a goal is not cached, or its result not stored.
 *
 * @param item what a rule would name to allow it, if its kind can be allowed
 * @param tests the test classes that caused it, where that is known
 */
public record Obstacle(Kind kind, String subject, String item, List<String> tests) {
    /** The reasons. Each completes "because", with the subject in the place of {@code %s}. */
    public enum Kind {
        TURNED_OFF("a rule turns it off"),
        SKIPPED("%s is set"),
        NO_INPUTS("it has no input"),
        CONDITION("%s"),
        UNKNOWN_PARAMETER(
                "its rule does not know what the parameter %s stands for. Name that under inputs, outputs or ignore in .mvn/gcs-cache.json"),
        OUTPUT_ELSEWHERE("its output %s is not inside the module, or lies behind a link"),
        AMONG_SOURCES(
                "it writes to %s, where its files cannot be told from hand-written ones. Have it write into the build directory"),
        UNREADABLE("%s"),
        UNKNOWN_FILES(
                "%s of an earlier build stayed in its output, and it may have used that. Delete that once, as mvn clean does"),
        UNKNOWN_PERSONAL_FILES(
                "its output holds %s, which someone may have written. Give the goal an output folder of its own"),
        OTHERS_FILE("it changed %s, which it did not make"),
        STRAY_FILE("it wrote %s, which its rule does not name. Add that to outputs or scratch in .mvn/gcs-cache.json"),
        INPUT_CHANGED("%s while it ran"),
        DISTURBED("%s was cleaned, or used by another build, while it ran"),
        NOT_REPLAYABLE("it %s"),
        UNSEEN("it %s"),
        PLACEHOLDER("it may have filled in %s"),
        PROGRAM("it started %s, whose reads cannot be seen"),
        SERVER("it used %s, a server that it did not start"),
        MISSING_SERVER("it could not reach %s, and may have skipped a test for that"),
        NO_DOCKER("it found no Docker, and may have left tests out for that"),
        SOCKET("it used the socket %s"),
        NATIVE_CODE("it loaded the native code in %s"),
        IMAGE("it used the image %s, which no digest pins"),
        MOUNT("it mounted %s into a container. Copy it in, or mount it read-only from the checkout"),
        TRACE("it left %s outside the build directory"),
        FILE_OUTSIDE("it changed %s, which it did not make"),
        SECRET_IN_NAME("it took a secret for the name of a file, which would reach the cache"),
        NOTHING_MADE("it made no file"),
        REPEATED("it has run before in this build");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    public Obstacle(Kind kind, String subject) {
        this(kind, subject, subject, List.of());
    }

    public Obstacle by(Collection<String> causes) {
        return new Obstacle(
                kind,
                subject,
                item,
                Stream.concat(tests.stream(), causes.stream())
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** No rule is offered for one that had a secret in it, since the rule would show that. */
    public Obstacle masked(SecretSearch secrets) throws IOException {
        String masked = secrets.maskedIn(subject);
        List<String> causes = new ArrayList<>();
        for (String test : tests) {
            causes.add(secrets.maskedIn(test));
        }
        return masked.equals(subject)
                ? new Obstacle(kind, subject, item, causes)
                : new Obstacle(Kind.CONDITION, kind.words.replace("%s", masked)).by(causes);
    }

    public static Obstacle unreadable(IOException trouble) {
        return new Obstacle(Kind.UNREADABLE, "a file cannot be read: " + CacheException.reason(trouble));
    }

    /** Whether there was nothing to cache, so that the user loses nothing. */
    public boolean isTrivial() {
        return kind == Kind.SKIPPED || kind == Kind.NO_INPUTS || kind == Kind.NOTHING_MADE || kind == Kind.REPEATED;
    }

    public static boolean areTrivial(List<Obstacle> all) {
        return all.stream().anyMatch(Obstacle::isTrivial);
    }

    /** Each reason once, with the test classes of all that say the same. */
    public static List<Obstacle> distinct(List<Obstacle> all) {
        Map<String, Obstacle> byWords = new LinkedHashMap<>();
        all.forEach(one -> byWords.merge(one.words(), one, (first, next) -> first.by(next.tests)));
        return List.copyOf(byWords.values());
    }

    /** Completes "because". */
    public static String words(List<Obstacle> all) {
        return distinct(all).stream().map(Obstacle::wordsWithTests).collect(Collectors.joining(". Also, "));
    }

    public String words() {
        return kind.words.replace("%s", Text.printable(subject));
    }

    public String wordsWithTests() {
        return words() + (tests.isEmpty() ? "" : " (in " + Text.printable(String.join(", ", tests)) + ")");
    }
}
