package dev.gcscache.goals;

import dev.gcscache.files.ChangedException;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.results.HitCost;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.SecretSearch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Packs exactly the files that a run was seen to make, and no secret.
 *
 * @param made the stamp of each file
 */
record ResultPacking(GoalSpec goal, GoalsRequest request, SortedMap<String, Long> made) {
    /** Throws a {@link ChangedException} if a file is not as the goal left it. */
    FileTotals checkFiles() throws IOException {
        FileTotals totals = FileTotals.NONE;
        for (Map.Entry<String, Long> file : made.entrySet()) {
            Stat now = Stat.find(areas().path(file.getKey()));
            if (now == null || (now.isDirectory() ? 0 : now.stamp()) != file.getValue()) {
                throw new ChangedException(FileNames.resolve(Path.of(""), file.getKey()));
            }
            totals = now.kind() == TreeItem.Kind.FILE ? totals.plus(new FileTotals(1, now.size())) : totals;
        }
        return totals;
    }

    /** Returns why the files, though they are right, are not to be stored. Throws as {@link #checkFiles} does. */
    Optional<String> pack(ResultHeader header, Map<String, String> secrets, ResultFile into) throws IOException {
        // Packing may take longer than the goal, so until then the archive is taken for half the size of its files.
        Optional<String> objection =
                HitCost.objection(header, request.uploads() ? header.totals().bytes() / 2 : 0);
        if (objection.isPresent()) {
            return objection;
        }
        try (ReportCopies copies = new ReportCopies(areas())) {
            SortedSet<String> names = new TreeSet<>(made.keySet());
            objection = cleanAndSearch(names, copies, secrets);
            if (objection.isEmpty()) {
                into.pack(
                        areas().module(),
                        names,
                        copies.byName,
                        summary -> header.holding(summary.totals(), summary.entries()),
                        request.store().parallelism().threads(),
                        goal.items().build().reporter());
                objection = HitCost.objection(header, request.uploads() ? into.size() : 0);
            }
        } catch (IOException | ChangedException e) {
            checkFiles();
            throw e;
        }
        checkFiles();
        return objection;
    }

    /** What {@link #pack} would say of secrets, as far as the files can be read. */
    Optional<String> secretIn(Map<String, String> secrets) {
        try (ReportCopies copies = new ReportCopies(areas())) {
            return cleanAndSearch(new TreeSet<>(made.keySet()), copies, secrets);
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    private Optional<String> cleanAndSearch(Set<String> names, ReportCopies copies, Map<String, String> secrets)
            throws IOException {
        goal.kind().clean(names, copies, secrets);
        SecretSearch search = new SecretSearch(secrets, goal.kind().secretForms());
        for (String name : search.isEmpty() ? new TreeSet<String>() : names) {
            Optional<String> secret = search.firstIn(name);
            secret = secret.isPresent() ? secret : copies.find(name, search);
            if (secret.isPresent()) {
                return Optional.of(search.maskedIn(name) + " holds " + secret.get() + ", which would reach the cache");
            }
        }
        return Optional.empty();
    }

    private OutputAreas areas() {
        return goal.survey().areas();
    }
}
