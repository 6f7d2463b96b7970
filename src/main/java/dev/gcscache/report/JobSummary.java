package dev.gcscache.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.stream.Collectors;

/** A report as a short table in GitHub's Markdown. */
record JobSummary(BuildReport report) {
    private static final int ROWS = 10;

    String markdown() {
        List<JsonNode> misses = report.with("miss");
        String rows = BuildReport.slowest(misses, ROWS).stream()
                .map(goal -> "| " + code(BuildReport.name(goal)) + " | " + BuildReport.time(goal, "millis") + " | "
                        + code(goal.path("cause").asText()) + " |\n")
                .collect(Collectors.joining());
        return "\n### The cache in " + code(report.json().path("project").asText()) + "\n\n" + report.headline()
                + "\n\n| hit | missed | not cached |\n|---|---|---|\n| "
                + report.with("hit").size() + " | " + misses.size() + " | "
                + report.with("uncached").size() + " |\n"
                + (rows.isEmpty() ? "" : "\n| slowest misses | time | what changed |\n|---|---|---|\n" + rows);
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
