package dev.gcscache.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The time of the goals that were no hit, added up in one way.
 *
 * @param field of the report that has these sums
 * @param name what is added up, and {@code other} what each sum lists beside it
 */
record UnsavedTime(String field, String name, String other) {
    static final UnsavedTime BY_GOAL = new UnsavedTime("unsavedByGoal", "goal", "reasons");
    static final UnsavedTime BY_REASON = new UnsavedTime("unsavedByReason", "reasons", "goal");

    static long millis(List<? extends JsonNode> goals) {
        return goals.stream().mapToLong(goal -> goal.path("millis").asLong()).sum();
    }

    void addTo(ObjectNode report, List<ObjectNode> unsaved) {
        ArrayNode sums = report.putArray(field);
        for (Map.Entry<String, List<ObjectNode>> group : largestFirst(unsaved, name)) {
            ArrayNode others = sums.addObject()
                    .put("name", group.getKey())
                    .put("millis", millis(group.getValue()))
                    .put("count", group.getValue().size())
                    .putArray("with");
            largestFirst(group.getValue(), other).forEach(one -> others.add(one.getKey()));
        }
    }

    /** A goal with several reasons counts for each, since any of them alone would make it run. */
    private static List<Map.Entry<String, List<ObjectNode>>> largestFirst(List<ObjectNode> goals, String field) {
        Map<String, List<ObjectNode>> groups = new TreeMap<>();
        for (ObjectNode goal : goals) {
            JsonNode value = goal.path(field);
            (value.isArray() ? Json.texts(value) : List.of(value.asText()))
                    .forEach(key -> groups.computeIfAbsent(key, none -> new ArrayList<>())
                            .add(goal));
        }
        return groups.entrySet().stream()
                .sorted(Comparator.comparingLong(group -> -millis(group.getValue())))
                .toList();
    }

    /** The largest first. */
    List<JsonNode> in(BuildReport report) {
        return report.json().path(field).valueStream().toList();
    }
}
