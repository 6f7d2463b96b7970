package dev.gcscache.report;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.files.FileTotals;
import dev.gcscache.session.Build;
import dev.gcscache.store.Location;
import dev.gcscache.text.Format;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The cache of the Maven repository, which turns the ends of its restores and stores into events.
 *
 * @param entries those that the build reads, its own first
 */
public record RepositorySubject(Location location, List<Coordinates> entries) {
    /** Hands each event to the log and the summary. */
    public Consumer<Outcome> readers(Build build) {
        String name = entries.get(0).cacheName();
        return new OutcomeLog(name, build.reporter()).andThen(new BuildSummary(build.state()).ofCache(name));
    }

    /** The report shows the restore as a goal that comes before all others. */
    public TimedGoal timed() {
        return new TimedGoal(
                entries.get(0).cacheName(),
                "repository:restore",
                Duration.ZERO,
                "it had the trouble that the log names");
    }

    /** {@code sources} are the entries that hold any file, and {@code lost} is how many files had expired or were damaged. */
    public Outcome restored(List<Coordinates> sources, FileTotals totals, int lost, Duration elapsed) {
        if (sources.isEmpty()) {
            String branches = entries.stream().map(Coordinates::branch).collect(Collectors.joining(", "));
            return new Outcome.Miss(
                    Outcome.Cause.NO_ENTRY,
                    List.of(),
                    "no entry on " + branches + "; looked for " + url(entries.get(0)));
        }
        String time = Format.time(elapsed);
        String words = (totals.isEmpty() && lost == 0
                        ? "nothing is missing, checked in " + time + " against "
                        : "restored " + totals + " in " + time + " from ")
                + sources.stream().map(this::url).collect(Collectors.joining(" and "))
                + (lost == 0 ? "" : "; " + Format.count(lost, "file") + " had expired or arrived damaged");
        return new Outcome.Hit(words, elapsed, Duration.ZERO, List.of(), "");
    }

    /** {@code merged} are the files that moved to another layer. */
    public Outcome stored(FileTotals added, FileTotals dropped, FileTotals merged, Duration elapsed) {
        String words = (added.isEmpty() ? "noted which files are in use" : "stored " + added)
                + (dropped.isEmpty() ? "" : "; dropped " + dropped) + (merged.isEmpty() ? "" : "; merged " + merged)
                + " in " + Format.time(elapsed) + " to " + url(entries.get(0));
        return new Outcome.Stored(location instanceof Location.Bucket, words);
    }

    /** Downloads that are not what their names say. */
    public Outcome broken(List<Path> files) {
        return new Outcome.Trouble("not storing " + files.get(0)
                + (files.size() == 1 ? "" : " and " + Format.count(files.size() - 1, "other file"))
                + ", which cannot be opened. A repository may have sent an error page: delete the file and"
                + " check the mirror. If it is meant to be so, name it in gcs-cache.repository.excludes.");
    }

    public String url(Coordinates at) {
        return location.url(at.metadata());
    }
}
