package dev.gcscache.report;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.machine.Reporter;
import dev.gcscache.store.Location;
import dev.gcscache.text.Format;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Words the events of the Maven repository's cache.
 *
 * @param entries those that the build reads, its own first
 */
public record RepositoryLog(Location location, List<Coordinates> entries, Reporter reporter)
        implements Consumer<RepositoryCacheEvent> {
    @Override
    public void accept(RepositoryCacheEvent event) {
        if (event instanceof RepositoryCacheEvent.Restored restored) {
            log(false, words(restored));
        } else if (event instanceof RepositoryCacheEvent.Stored stored) {
            log(false, words(stored));
        } else if (event instanceof RepositoryCacheEvent.Unchanged unchanged) {
            log(false, "nothing new to store, checked in " + Format.time(unchanged.elapsed()));
        } else if (event instanceof RepositoryCacheEvent.ReadOnly readOnly) {
            log(
                    false,
                    readOnly.byChoice()
                            ? "not stored, because readOnly is set."
                            : "not stored, because this is no CI build. Set gcs-cache.repository.readOnly to false to store from here.");
        } else if (event instanceof RepositoryCacheEvent.Unreadable unreadable) {
            log(true, unreadable.problem() + "; see " + url(unreadable.entry()));
        } else if (event instanceof RepositoryCacheEvent.Broken broken) {
            int others = broken.files().size() - 1;
            log(
                    true,
                    "not storing " + broken.files().get(0)
                            + (others == 0 ? "" : " and " + Format.count(others, "other file"))
                            + ", which cannot be opened. A repository may have sent an error page: delete the file and"
                            + " check the mirror. If it is meant to be so, name it in gcs-cache.repository.excludes.");
        } else if (event instanceof RepositoryCacheEvent.Trouble trouble) {
            log(
                    true,
                    trouble.message()
                            + (trouble.inRestore() ? " The build goes on without it." : " Nothing was stored."));
        }
    }

    private String words(RepositoryCacheEvent.Restored restored) {
        if (restored.sources().isEmpty()) {
            return "no entry on " + entries.stream().map(Coordinates::branch).collect(Collectors.joining(", "))
                    + "; looked for " + url(entries.get(0));
        }
        String time = Format.time(restored.elapsed());
        return (restored.totals().isEmpty() && restored.lost() == 0
                        ? "nothing is missing, checked in " + time + " against "
                        : "restored " + restored.totals() + " in " + time + " from ")
                + restored.sources().stream().map(this::url).collect(Collectors.joining(" and "))
                + (restored.lost() == 0
                        ? ""
                        : "; " + Format.count(restored.lost(), "file") + " had expired or arrived damaged");
    }

    private String words(RepositoryCacheEvent.Stored stored) {
        return (stored.added().isEmpty() ? "noted which files are in use" : "stored " + stored.added())
                + (stored.dropped().isEmpty() ? "" : "; dropped " + stored.dropped())
                + (stored.merged().isEmpty() ? "" : "; merged " + stored.merged()) + " in "
                + Format.time(stored.elapsed()) + " to " + url(entries.get(0));
    }

    private String url(Coordinates at) {
        return location.url(at.metadata());
    }

    private void log(boolean warning, String text) {
        reporter.log(warning, entries.get(0).cacheName() + ": " + text);
    }
}
