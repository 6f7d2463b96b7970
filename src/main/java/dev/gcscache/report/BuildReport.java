package dev.gcscache.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.machine.Environment;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The facts of a build in their JSON form, which the page and the job summary show. */
public record BuildReport(ObjectNode json) {
    private static final int VERSION = 1;

    public static BuildReport of(String project, Instant start, boolean succeeded, List<TimedGoal> goals) {
        List<ObjectNode> each = goals.stream().map(TimedGoal::json).toList();
        long saved = each.stream()
                .mapToLong(goal -> goal.path("savedMillis").asLong())
                .sum();
        ObjectNode json = Json.object()
                .put("version", VERSION)
                .put("project", project)
                .put("startedAt", start.toString())
                .put("millis", Duration.between(start, Instant.now()).toMillis())
                .put("succeeded", succeeded)
                .put("savedMillis", saved);
        List<ObjectNode> unsaved = each.stream()
                .filter(goal -> !goal.path("outcome").asText().equals("hit"))
                .toList();
        json.put("unsavedMillis", UnsavedTime.millis(unsaved));
        UnsavedTime.BY_GOAL.addTo(json, unsaved);
        UnsavedTime.BY_REASON.addTo(json, unsaved);
        json.putArray("goals").addAll(each);
        return new BuildReport(json);
    }

    static BuildReport read(Path file) {
        String remedy = " Name the report.json that a build with goals=on leaves in target/gcs-cache.";
        try {
            ObjectNode json = Json.parseLarge(Files.readAllBytes(file));
            if (json.path("version").asInt() != VERSION || !json.path("goals").isArray()) {
                throw new ConfigException(file
                        + (json.path("version").asInt() > VERSION
                                ? " is the report of a later release. Compare it with that one."
                                : " is no report." + remedy));
            }
            return new BuildReport(json);
        } catch (Json.MalformedException e) {
            throw new ConfigException(file + " is not a whole JSON object." + remedy, e);
        } catch (IOException e) {
            throw new ConfigException("Cannot read " + file + ": " + CacheException.reason(e) + "." + remedy, e);
        }
    }

    /** Writes report.json and report.html into the folder, and adds to GitHub's job summary where there is one. */
    public void write(Path folder, Environment environment) throws IOException {
        Files.write(Files.createDirectories(folder).resolve("report.json"), Json.line(json));
        Files.writeString(folder.resolve("report.html"), new ReportPage(this).html());
        String summary = environment.get("GITHUB_STEP_SUMMARY");
        if (summary != null) {
            Files.writeString(
                    Path.of(summary),
                    new JobSummary(this).markdown(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        }
    }

    List<JsonNode> goals() {
        List<JsonNode> goals = new ArrayList<>();
        json.path("goals").forEach(goals::add);
        return goals;
    }

    List<JsonNode> with(String outcome) {
        return goals().stream()
                .filter(goal -> goal.path("outcome").asText().equals(outcome))
                .toList();
    }

    List<JsonNode> having(String... fields) {
        return goals().stream()
                .filter(goal -> Stream.of(fields).anyMatch(goal::has))
                .toList();
    }

    static List<JsonNode> slowest(List<JsonNode> goals, int limit) {
        return goals.stream()
                .sorted(Comparator.comparingLong(goal -> -goal.path("millis").asLong()))
                .limit(limit)
                .toList();
    }

    String headline() {
        return (json.path("succeeded").asBoolean() ? "The build took " : "The build failed after ")
                + time(json, "millis") + ". The cache saved " + time(json, "savedMillis")
                + ", and the goals that ran took " + time(json, "unsavedMillis") + ".";
    }

    static String name(JsonNode goal) {
        return goal.path("module").asText() + " " + goal.path("goal").asText();
    }

    static String time(JsonNode node, String field) {
        return Format.time(Duration.ofMillis(Math.max(0, node.path(field).asLong())));
    }
}
