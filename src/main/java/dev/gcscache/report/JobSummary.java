package dev.gcscache.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A report as a few short tables in GitHub's Markdown. */
record JobSummary(BuildReport report) {
    private static final int ROWS = 10;

    String markdown() {
        List<JsonNode> misses = report.with("miss");
        return "\n### The cache in " + code(report.json().path("project").asText()) + "\n\n" + report.headline()
                + "\n\n| hit | missed | not cached |\n|---|---|---|\n| "
                + report.with("hit").size() + " | " + misses.size() + " | "
                + report.with("uncached").size() + " |\n"
                + sums("not saved, by goal | time | because", UnsavedTime.BY_GOAL)
                + sums("not saved, by reason | time | goals", UnsavedTime.BY_REASON)
                + table(
                        "slowest misses | time | what changed",
                        BuildReport.slowest(misses, ROWS),
                        BuildReport::name,
                        goal -> goal.path("cause").asText());
    }

    private String sums(String head, UnsavedTime way) {
        return table(
                head,
                way.in(report),
                sum -> sum.path("name").asText(),
                sum -> Format.some(Json.texts(sum.path("with"))));
    }

    private static String table(
            String head, List<JsonNode> rows, Function<JsonNode, String> first, Function<JsonNode, String> last) {
        return rows.isEmpty()
                ? ""
                : rows.stream()
                        .limit(ROWS)
                        .map(row -> "| " + code(first.apply(row)) + " | " + BuildReport.time(row, "millis") + " | "
                                + code(last.apply(row)) + " |\n")
                        .collect(Collectors.joining("", "\n| " + head + " |\n|---|---|---|\n", ""));
    }

    /** Inside code, GitHub makes no link and no mention. */
    private static String code(String plain) {
        return "<code>"
                + Text.printable(plain)
                        .codePoints()
                        .mapToObj(letter -> Character.isLetterOrDigit(letter) || letter == ' '
                                ? Character.toString(letter)
                                : "&#" + letter + ";")
                        .collect(Collectors.joining())
                + "</code>";
    }
}
