package dev.gcscache.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.LastUsed;
import dev.gcscache.machine.LocalFiles;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows the entries as a table, and as JSON. */
public final class ListGoal {
    private static final Set<Integer> RIGHT_ALIGNED = Set.of(3, 4);

    private ListGoal() {}

    /** {@code jsonFile} gets the entries too. */
    public record Request(
            StoreConfig store, Scope scope, @Nullable Path jsonFile) {}

    public static void run(Request request, Build build) {
        StoreConfig config = request.store;
        Scope scope = request.scope;
        Inventory inventory =
                Session.run(config, build, "list the entries", session -> Inventory.take(scope.app(), session));
        List<ListedEntry> listed = inventory.within(scope);
        List<BranchResults> results = inventory.resultsWithin(scope);
        if (!listed.isEmpty() || !results.isEmpty()) {
            table(listed, results).forEach(build.reporter()::info);
        }
        build.reporter()
                .info("Total: " + Figures.total(listed.size(), rows(listed).size(), Figures.size(listed))
                        + BranchResults.total(BranchResults.all(results)) + " for " + scope + " in "
                        + config.location().url(""));
        if (request.jsonFile != null) {
            LocalFiles.writeResult("jsonFile", request.jsonFile, Json.pretty(json(scope, listed, results)));
            build.reporter().info("Wrote " + request.jsonFile);
        }
    }

    private static List<ListedVersion> rows(List<ListedEntry> listed) {
        return listed.stream().flatMap(cache -> cache.rows().stream()).toList();
    }

    private static List<String> table(List<ListedEntry> listed, List<BranchResults> results) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("BRANCH", "CACHE", "CHECKSUM", "SIZE", "FILES", "MADE (UTC)", "LAST USED (UTC)", ""));
        for (ListedVersion row : rows(listed)) {
            Long files = row.files();
            rows.add(List.of(
                    Text.printable(row.cache().at().branch()),
                    Text.printable(row.cache().at().cacheName()),
                    row.shortChecksum(),
                    Format.bytes(row.size()),
                    files == null ? "-" : Format.number(files),
                    Figures.time(row.made()),
                    Figures.time(row.lastUsed()),
                    row.problem()));
        }
        for (BranchResults branch : results) {
            rows.add(List.of(
                    Text.printable(branch.branch()),
                    BranchResults.NAME,
                    "-",
                    Format.bytes(BranchResults.size(branch.objects())),
                    "-",
                    Figures.time(branch.latest(ObjectInfo::created)),
                    Figures.time(branch.latest(LastUsed::of)),
                    Format.count(BranchResults.count(branch.objects()), "result")));
        }
        String format = IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> format(rows, column))
                .collect(Collectors.joining("  "));
        return rows.stream()
                .map(row -> format.formatted(row.toArray()).stripTrailing())
                .toList();
    }

    private static String format(List<List<String>> rows, int column) {
        int width = rows.stream().mapToInt(row -> row.get(column).length()).reduce(1, Math::max);
        return "%" + (RIGHT_ALIGNED.contains(column) ? width : -width) + "s";
    }

    /** An entry has the fields of its latest version, but the size and the last use of all. */
    private static JsonNode json(Scope scope, List<ListedEntry> listed, List<BranchResults> results) {
        ObjectNode json = Json.object()
                .put("app", scope.app())
                .put("totalSize", Figures.size(listed) + BranchResults.size(BranchResults.all(results)));
        ArrayNode entries = json.putArray("entries");
        for (ListedEntry cache : listed) {
            List<ListedVersion> rows = cache.rows();
            ObjectNode entry = entries.addObject()
                    .put("branch", cache.at().branch())
                    .put("cacheName", cache.at().cacheName());
            describe(rows.get(0), entry).put("size", cache.size()).put("lastUsed", seconds(cache.lastUsed()));
            rows.forEach(
                    row -> describe(row, entry.withArrayProperty("versions").addObject()));
        }
        for (BranchResults branch : results) {
            json.withArrayProperty("goals")
                    .addObject()
                    .put("branch", branch.branch())
                    .put("results", BranchResults.count(branch.objects()))
                    .put("size", BranchResults.size(branch.objects()))
                    .put("lastUsed", seconds(branch.latest(LastUsed::of)));
        }
        return json;
    }

    private static ObjectNode describe(ListedVersion row, ObjectNode json) {
        return json.put("size", row.size())
                .put("files", row.files())
                .put("made", seconds(row.made()))
                .put("lastUsed", seconds(row.lastUsed()))
                .put("checksum", row.checksum())
                .put("problem", Text.stripToNull(row.problem()));
    }

    private static String seconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
