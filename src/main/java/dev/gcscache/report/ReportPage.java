package dev.gcscache.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A report as one page, which loads nothing and has no script. */
record ReportPage(BuildReport report) {
    private static final int SLOWEST = 10;
    private static final int OPEN_UP_TO = 30;

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            :root { color-scheme: light dark }
            body { font: 15px/1.45 system-ui, sans-serif; max-width: 68rem; margin: 1.5rem auto; padding: 0 1rem }
            h1 { font-size: 1.5rem; margin: 0 } h2 { font-size: 1.1rem; margin: 1.4rem 0 .4rem } p { margin: .3rem 0 }
            table { border-collapse: collapse; width: 100% } td, th { text-align: left; vertical-align: top; padding: .2rem .8rem .2rem 0; border-top: 1px solid #8884 }
            td:not(:last-child) { white-space: nowrap } td:last-child { overflow-wrap: anywhere }
            .timeline { display: grid; grid-template-columns: fit-content(16rem) 1fr; gap: 2px .8rem; max-height: 60vh; overflow-y: auto; font-size: 13px }
            .timeline span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
            .timeline div { position: relative; background: #8881 } .timeline i { position: absolute; top: 2px; bottom: 2px; min-width: 2px }
            .key { display: inline-block; width: .8em; height: .8em; margin: 0 .3em 0 0 } .legend span { margin-right: 1.2em }
            .hit { background: #009e73 } .verified { background: #0072b2 } .miss { background: #e69f00 } .uncached { background: #999 } .failed { background: #d5301f }
            </style>
            """;

    String html() {
        String title = text(report.json().path("project").asText()) + ": report of the cache";
        String legend = TimedGoal.OUTCOMES.stream()
                .filter(outcome -> !report.with(outcome).isEmpty())
                .map(outcome -> "<span><i class=\"key " + outcome + "\"></i>"
                        + report.with(outcome).size() + " " + outcome + "</span>")
                .collect(Collectors.joining());
        return HEAD + "<title>" + title + "</title></head><body>\n<h1>" + title + "</h1>\n<p>" + report.headline()
                + "</p>\n<h2>Timeline</h2>\n<p class=\"legend\">" + legend + "</p>\n" + timeline()
                + table("Misses", "what changed", report.having("cause"), ReportPage::changes)
                + table(
                        "The slowest goals that are not cached",
                        "why",
                        report.slowestUncached(SLOWEST),
                        goal -> text(goal.path("reason").asText()))
                + "</body></html>\n";
    }

    private String timeline() {
        double whole = Math.max(1, report.json().path("millis").asLong());
        Map<String, StringBuilder> rows = new LinkedHashMap<>();
        for (JsonNode goal : report.goals()) {
            String outcome = goal.path("outcome").asText();
            rows.computeIfAbsent(goal.path("module").asText(), module -> new StringBuilder())
                    .append("<i class=\"" + outcome + "\" style=\"left:"
                            + percent(goal.path("startMillis").asLong() / whole) + ";width:"
                            + percent(goal.path("millis").asLong() / whole) + "\" title=\""
                            + text(goal.path("goal").asText()) + ": " + outcome + ", "
                            + BuildReport.time(goal, "millis") + "\"></i>");
        }
        return rows.entrySet().stream()
                .map(row -> "<span>" + text(row.getKey()) + "</span><div>" + row.getValue() + "</div>\n")
                .collect(Collectors.joining("", "<div class=\"timeline\">\n", "</div>\n"));
    }

    private static String percent(double share) {
        return Math.round(share * 10_000) / 100.0 + "%";
    }

    private static String changes(JsonNode goal) {
        List<String> changes = Json.texts(goal.path("changes"));
        String cause = text(goal.path("cause").asText());
        return changes.size() <= Format.SOME
                ? cause
                : "<details><summary>" + cause + "</summary>"
                        + changes.stream().map(ReportPage::text).collect(Collectors.joining("<br>")) + "</details>";
    }

    private static String table(String title, String last, List<JsonNode> goals, Function<JsonNode, String> html) {
        String table = goals.stream()
                .map(goal -> "<tr><td>" + text(BuildReport.name(goal)) + "</td><td>" + BuildReport.time(goal, "millis")
                        + "</td><td>" + html.apply(goal) + "</td></tr>\n")
                .collect(Collectors.joining(
                        "", "<table><tr><th>goal</th><th>time</th><th>" + last + "</th></tr>\n", "</table>\n"));
        return goals.isEmpty()
                ? ""
                : "<h2>" + title + "</h2>\n"
                        + (goals.size() <= OPEN_UP_TO
                                ? table
                                : "<details><summary>" + Format.count(goals.size(), "goal") + "</summary>" + table
                                        + "</details>\n");
    }

    private static String text(String plain) {
        return Text.printable(plain)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
