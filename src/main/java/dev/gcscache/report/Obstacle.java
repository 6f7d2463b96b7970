package dev.gcscache.report;

import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.util.List;

/** Why a goal is not cached, or its result not stored. */
public record Obstacle(Kind kind, String subject) {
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
        PROGRAM(
                "it started %s, whose reads cannot be seen. If they do not matter, name it under programs in .mvn/gcs-cache.json"),
        SERVER(
                "it used %s, a server that it did not start. If that does not matter, name it under hosts in .mvn/gcs-cache.json"),
        TRACE(
                "it left %s outside the build directory. If that does not matter, name it under ignore in .mvn/gcs-cache.json"),
        SECRET_IN_NAME("it took a secret for the name of a file, which would reach the cache"),
        NOTHING_MADE("it made no file"),
        REPEATED("it has run before in this build");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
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

    /** Completes "because". */
    public static String words(List<Obstacle> all) {
        List<String> each = all.stream().map(Obstacle::words).distinct().toList();
        return String.join(". Also, ", each.subList(0, Math.min(each.size(), 5)))
                + (each.size() > 5 ? ". There are " + (each.size() - 5) + " more reasons" : "");
    }

    public String words() {
        return kind.words.replace("%s", subject);
    }
}
