package dev.gcscache.report;

import dev.gcscache.archive.Compression;
import dev.gcscache.entry.Content;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Published;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Drift;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.store.Location;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A declared cache, which turns the ends of its look-ups and stores into events.
 *
 * @param label {@code cacheName} as it was given
 * @param own the entry that the build writes
 */
public record CacheSubject(String label, Location location, Coordinates own, Selection selection) {
    /** Hands each event to every reader. */
    public Consumer<Outcome> readers(Build build) {
        String name = label + " in " + Objects.toString(build.artifactId(), own.app());
        return new OutcomeLog(label, build.reporter())
                .andThen(new BuildSummary(build.state()).ofCache(name))
                .andThen(event -> TimedGoal.running(build.state()).ifPresent(goal -> goal.accept(event)));
    }

    /** {@code work} is how long the work would have taken. */
    public Outcome hit(Lookup.Hit hit, Duration elapsed, Duration work, Path module) {
        String time = Format.time(elapsed);
        String checked = "up to date, " + hit.totals() + ", checked in " + time;
        String what = switch (hit.how()) {
            case FOUND -> "found " + (hit.totals() == null ? "" : hit.totals() + ", ") + "in " + time + " at ";
            case RESTORED -> "restored " + hit.totals() + " in " + time + " from ";
            case UP_TO_DATE -> checked + " against ";
            case MADE_HERE -> checked + " against the last build here, not stored at ";
            case ALREADY_THERE -> checked + " from ";
        };
        Drift drift = hit.drift();
        String cause = drift == null
                ? ""
                : ", because " + LocalPaths.relative(Places.real(module), drift.file()) + " was "
                        + Text.lower(drift.how());
        return new Outcome.Hit("hit, " + what + url(hit.branch()) + cause, elapsed, work, List.of(), "");
    }

    /** {@code wanted} is the level of an ordinary miss. A failure and trouble each have a message of their own. */
    public List<Outcome> miss(Lookup.Miss miss, Duration elapsed, Outcome.Level wanted) {
        Outcome.Level level = wanted == Outcome.Level.DEBUG || miss.isAfterTrouble()
                ? Outcome.Level.DEBUG
                : miss.reasons().values().stream().anyMatch(MissReason::isSuspect) ? Outcome.Level.WARN : wanted;
        List<Outcome> events = new ArrayList<>();
        Lookup.Hit warm = miss.warmStart();
        if (warm != null) {
            events.add(new Outcome.Note("warm start with " + warm.totals() + " in " + Format.time(elapsed) + " from "
                    + url(warm.branch())));
        }
        String words =
                miss.isAfterTrouble() ? "miss, after the trouble that the log names" : MissWording.of(miss, this);
        events.add(new Outcome.Miss(Outcome.Cause.NO_ENTRY, List.of(), words, level));
        return events;
    }

    public List<Outcome> stored(Published result, FileTotals totals, Compression compression, Duration elapsed) {
        String time = Format.time(elapsed);
        long size = result.contents().stream().mapToLong(Content::size).sum();
        String packed = compression == Compression.NONE
                ? ""
                : " (" + Format.bytes(size) + " as " + Text.lower(compression) + ")";
        String what = switch (result.status()) {
            case STORED -> "stored " + totals + packed + " in " + time + " to ";
            case UNCHANGED -> "already stored, " + totals + ", checked in " + time + " against ";
            case OVERTAKEN ->
                "another build stored it at the same time; after " + time + ", its entry takes the place of ours at ";
        };
        Outcome stored = new Outcome.Stored(location instanceof Location.Bucket, what + ownUrl());
        return totals.isEmpty()
                ? List.of(stored, new Outcome.Trouble("the version holds no file, " + whyEmpty()))
                : List.of(stored);
    }

    private String whyEmpty() {
        if (!selection.includes().written().isEmpty()) {
            return "because includes " + selection.includes().written()
                    + " matches none. A pattern is relative to each directory, and only ** crosses a slash, as in **/*.java.";
        }
        return selection.hasPatterns()
                ? "because excludes " + selection.excludes().written()
                        + " leaves none, or the directories are empty. Check both."
                : "because the directories are empty or match nothing. Check that the work writes there.";
    }

    private String url(String branch) {
        return location.url(new Coordinates(own.app(), branch, own.cacheName()).metadata());
    }

    public String ownUrl() {
        return url(own.branch());
    }
}
