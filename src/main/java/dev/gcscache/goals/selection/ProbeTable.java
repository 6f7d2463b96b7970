package dev.gcscache.goals.selection;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** The classes that a run has covered, one after the other, so that a group's share of the coverage is one set of numbers. */
final class ProbeTable {

    private static final int MAX_PROBES = 1 << 24;

    /** {@code first} is the number of its first probe. */
    record Row(String place, int first, ProbeLayout layout) {}

    final Map<String, Row> rows = new LinkedHashMap<>();
    private int size;

    Row add(String place, ProbeLayout layout) {
        if (layout.count() < 0
                || layout.count() > MAX_PROBES - size
                || layout.methods().values().stream()
                        .anyMatch(range -> range.count() > layout.count() - range.first())) {
            throw new IllegalArgumentException("too many probes");
        }
        Row row = new Row(place, size, layout);
        rows.put(place, row);
        size += layout.count();
        return row;
    }

    void writeTo(ArrayNode json) {
        for (Row row : rows.values()) {
            ObjectNode methods = json.addObject()
                    .put("place", row.place)
                    .put("hash", row.layout.hash())
                    .put("id", row.layout.id())
                    .put("count", row.layout.count())
                    .putObject("methods");
            row.layout
                    .methods()
                    .forEach((method, range) -> methods.putArray(method)
                            .add(range.first())
                            .add(range.count())
                            .add(range.pattern()));
        }
    }

    static ProbeTable of(JsonNode json) {
        ProbeTable table = new ProbeTable();
        for (JsonNode row : json) {
            Map<String, ProbeLayout.Range> methods = new TreeMap<>();
            row.path("methods")
                    .forEachEntry((method, range) -> methods.put(
                            method,
                            new ProbeLayout.Range(
                                    Math.max(0, range.path(0).asInt()),
                                    Math.max(0, range.path(1).asInt()),
                                    range.path(2).asInt())));
            table.add(
                    row.path("place").asText(),
                    new ProbeLayout(
                            row.path("hash").asText(),
                            row.path("id").asLong(),
                            row.path("count").asInt(),
                            methods));
        }
        return table;
    }
}
