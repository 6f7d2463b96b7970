package dev.gcscache.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A report as one page, which loads nothing and has no script. */
record ReportPage(BuildReport report) {
    /** The further rows of a table are folded away. */
    private static final int OPEN = 10;

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            :root { color-scheme: light dark }
            body { font: 15px/1.45 system-ui, sans-serif; max-width: 68rem; margin: 1.5rem auto; padding: 0 1rem }
            h1 { font-size: 1.5rem; margin: 0 } h2 { font-size: 1.1rem; margin: 1.4rem 0 .4rem } p { margin: .3rem 0 }
            table { border-collapse: collapse; width: 100%; table-layout: fixed } td, th { text-align: left; vertical-align: top; padding: .2rem .8rem .2rem 0; border-top: 1px solid #8884; overflow-wrap: anywhere }
            tr > :first-child { width: 36% } tr > :nth-child(2) { width: 6.5rem; white-space: nowrap; font-variant-numeric: tabular-nums } small { opacity: .7 } summary { cursor: pointer }
            .share { display: block; height: 3px; min-width: 1px; background: #e69f00 } ul { margin: 0; padding-left: 1rem; max-height: 20rem; overflow-y: auto }
            pre { margin: .3rem 0; padding: .4rem .6rem; background: #8882; white-space: pre-wrap; user-select: all }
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
                + sums("Time that was not saved, by goal", "goal", "it ran because", UnsavedTime.BY_GOAL)
                + sums("Time that was not saved, by reason", "it ran because", "goals", UnsavedTime.BY_REASON)
                + goals("What keeps goals from hitting", "why", report.having("obstacles", "rule"), ReportPage::remedy)
                + goals("Misses", "what changed", report.having("cause"), ReportPage::changes)
                + goals("Test classes", "why and where each ran", report.having("testClasses"), ReportPage::testClasses)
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
                : details(cause, changes.stream().map(ReportPage::text).collect(Collectors.joining("<br>")));
    }

    /** Those that ran for one cause are listed under it, and the reused ones come last. */
    private static String testClasses(JsonNode goal) {
        Map<String, List<String>> byCause = new TreeMap<>();
        goal.path("testClasses")
                .forEachEntry((name, cause) -> byCause.computeIfAbsent(cause.asText(), key -> new ArrayList<>())
                        .add(text(name)));
        return byCause.entrySet().stream()
                .map(cause -> details(
                        cause.getValue().size() + " " + text(cause.getKey()), String.join("<br>", cause.getValue())))
                .collect(Collectors.joining());
    }

    private static String remedy(JsonNode goal) {
        return Json.texts(goal.path("obstacles")).stream()
                        .map(one -> "<li>" + text(one) + "</li>")
                        .collect(Collectors.joining("", "<ul>", "</ul>"))
                + (goal.has("rule")
                        ? "<p>" + text(goal.path("advice").asText()) + "</p><pre>"
                                + text(goal.path("rule").asText()) + "</pre>"
                        : "");
    }

    private String sums(String title, String first, String last, UnsavedTime way) {
        double whole = Math.max(1, report.json().path("unsavedMillis").asLong());
        return table(
                title,
                first,
                last,
                way.in(report).stream()
                        .map(sum -> row(
                                text(sum.path("name").asText())
                                        + (sum.path("count").asInt() == 1
                                                ? ""
                                                : " <small>&times;"
                                                        + sum.path("count").asInt() + "</small>"),
                                BuildReport.time(sum, "millis") + "<i class=\"share\" style=\"width:"
                                        + percent(sum.path("millis").asLong() / whole) + "\"></i>",
                                folded(Json.texts(sum.path("with")))))
                        .toList());
    }

    private static String folded(List<String> items) {
        List<String> html = items.stream().map(ReportPage::text).toList();
        return String.join("<br>", html.subList(0, Math.min(Format.SOME, html.size())))
                + (html.size() <= Format.SOME
                        ? ""
                        : details(
                                html.size() - Format.SOME + " more",
                                String.join("<br>", html.subList(Format.SOME, html.size()))));
    }

    private static String goals(String title, String last, List<JsonNode> goals, Function<JsonNode, String> html) {
        return table(
                title,
                "goal",
                last,
                BuildReport.slowest(goals, goals.size()).stream()
                        .map(goal ->
                                row(text(BuildReport.name(goal)), BuildReport.time(goal, "millis"), html.apply(goal)))
                        .toList());
    }

    private static String row(String first, String time, String last) {
        return "<tr><td>" + first + "</td><td>" + time + "</td><td>" + last + "</td></tr>\n";
    }

    private static String table(String title, String first, String last, List<String> rows) {
        int open = Math.min(OPEN, rows.size());
        return rows.isEmpty()
                ? ""
                : "<h2>" + title + "</h2>\n<table><tr><th>" + first + "</th><th>time</th><th>" + last + "</th></tr>\n"
                        + String.join("", rows.subList(0, open)) + "</table>\n"
                        + (open == rows.size()
                                ? ""
                                : details(
                                        rows.size() - open + " more",
                                        "<table>" + String.join("", rows.subList(open, rows.size())) + "</table>"));
    }

    private static String details(String summary, String html) {
        return "<details><summary>" + summary + "</summary>" + html + "</details>";
    }

    private static String text(String plain) {
        return Text.printable(plain)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
