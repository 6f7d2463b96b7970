package dev.gcscache.goals;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.files.ChangedException;
import dev.gcscache.files.FileTotals;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.results.GoalsRequest;
import dev.gcscache.goals.results.HitCost;
import dev.gcscache.goals.results.ResultFile;
import dev.gcscache.goals.results.ResultHeader;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.tests.TestReports;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.TempFiles;
import dev.gcscache.text.SecretSearch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Packs exactly the files that a run was seen to make, and no secret. Only the reports of tests are masked, since a mask in any
 * other file would make a hit wrong.
 *
 * @param made the stamp of each file
 */
record ResultPacking(GoalSpec goal, GoalsRequest request, SortedMap<String, Long> made) {
    /** Under {@code -X}, Surefire keeps what it and its fork have told each other, with all properties. */
    private static final Pattern DEBUG_LOG = Pattern.compile("-jvmRun\\d+[^/]*\\.bin$");

    private static final Pattern REPORT = Pattern.compile("\\.(xml|txt|html|dumpstream)$");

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
        boolean runsTests = goal.items().rule().runsTests();
        // Packing may take longer than the goal, so until then the archive is taken for half the size of its files.
        Optional<String> objection =
                HitCost.objection(header, request.uploads() ? header.totals().bytes() / 2 : 0);
        if (objection.isPresent()) {
            return objection;
        }
        Path copies = runsTests ? TempFiles.folder() : null;
        try {
            SortedSet<String> names = new TreeSet<>(made.keySet());
            Map<String, Path> changed = new HashMap<>();
            if (copies != null) {
                names.removeIf(DEBUG_LOG.asPredicate());
                dropProperties(names, copies, changed);
                maskReports(names, copies, changed, new SecretSearch(secrets, SecretSearch.Forms.ALL));
            }
            objection = findSecret(
                    names,
                    changed,
                    new SecretSearch(secrets, runsTests ? SecretSearch.Forms.TOKENS : SecretSearch.Forms.NONE));
            if (objection.isEmpty()) {
                into.pack(
                        areas().module(),
                        names,
                        changed,
                        summary -> header.holding(summary.totals(), summary.entries()),
                        request.store().parallelism().threads(),
                        goal.items().build().reporter());
                objection = HitCost.objection(header, request.uploads() ? into.size() : 0);
            }
        } catch (IOException | ChangedException e) {
            checkFiles();
            throw e;
        } finally {
            if (copies != null) {
                OutputAreas.discard(copies);
            }
        }
        checkFiles();
        return objection;
    }

    /** This step and the next leave the module's own files alone, and note in {@code changed} which copy stands for a name. */
    private void dropProperties(Set<String> names, Path copies, Map<String, Path> changed) throws IOException {
        for (String name : names) {
            if (name.endsWith(".xml")
                    && name.contains("TEST-")
                    && Files.isRegularFile(areas().path(name), NOFOLLOW_LINKS)) {
                TestReports.copyWithoutProperties(areas(), Set.of(name), copies);
                changed.put(name, FileNames.resolve(copies, name));
            }
        }
    }

    private void maskReports(Set<String> names, Path copies, Map<String, Path> changed, SecretSearch search)
            throws IOException {
        int count = 0;
        for (String name : names) {
            if (areas().has(Role.OUTPUTS, name)
                    && REPORT.matcher(name).find()
                    && find(toPack(name, changed), search).isPresent()) {
                Path report = toPack(name, changed);
                Path masked =
                        Files.copy(report, copies.resolve(".masked-" + count++), StandardCopyOption.COPY_ATTRIBUTES);
                try (InputStream in = Files.newInputStream(report);
                        OutputStream out = Files.newOutputStream(masked)) {
                    search.mask(in, out);
                }
                changed.put(name, masked);
            }
        }
    }

    private Path toPack(String name, Map<String, Path> changed) {
        return changed.getOrDefault(name, areas().path(name));
    }

    private Optional<String> findSecret(Set<String> names, Map<String, Path> changed, SecretSearch search)
            throws IOException {
        for (String name : search.isEmpty() ? new TreeSet<String>() : names) {
            Optional<String> secret = search.firstIn(name);
            secret = secret.isPresent() ? secret : find(toPack(name, changed), search);
            if (secret.isPresent()) {
                return Optional.of(search.maskedIn(name) + " holds " + secret.get() + ", which would reach the cache");
            }
        }
        return Optional.empty();
    }

    private static Optional<String> find(Path file, SecretSearch search) throws IOException {
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        try (InputStream in = Files.newInputStream(file)) {
            return search.firstIn(in);
        }
    }

    private OutputAreas areas() {
        return goal.survey().areas();
    }
}
