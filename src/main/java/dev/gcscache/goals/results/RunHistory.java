package dev.gcscache.goals.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.Gzip;
import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * The last stored runs of an execution, the latest first. They explain a miss, and lead to no wrong hit, so damage is as good as
 * none. The stored form is the latest run's short parts, with a field for how each earlier run differs from the one after it.
 */
public record RunHistory(List<Run> runs) {
    public static final RunHistory NONE = new RunHistory(List.of());

    private static final int RUNS = 8;

    /** No part has this name. */
    private static final String FIELD = "";

    private static final String SOURCES = "sources";

    /** Every build downloads the index, so earlier runs get only so many characters, and half of what the latest has. */
    private static final int ROOM = 4000;

    /**
     * One run.
     *
     * @param sources tells the state of the checkout, if the run differs from the one before in an input that no edit need
     *     have changed. Empty otherwise, and once its result has hit
     */
    public record Run(Map<String, String> parts, String sources) {}

    public static RunHistory read(byte[] note) {
        ObjectNode json = Gzip.json(note);
        JsonNode listed = json.path(FIELD);
        Map<String, String> parts = latestOf(json);
        List<Run> runs = new ArrayList<>();
        for (int at = 0; !parts.isEmpty() && at < Math.min(RUNS, Math.max(1, listed.size())); at++) {
            parts = new HashMap<>(parts);
            parts.putAll(Json.textFields(listed.path(at).path("parts")));
            parts.values().removeIf(String::isEmpty);
            runs.add(new Run(parts, listed.path(at).path(SOURCES).asText()));
        }
        return new RunHistory(runs);
    }

    static Map<String, String> latestOf(ObjectNode json) {
        json.remove(FIELD);
        return Json.textFields(json);
    }

    /** Whether the latest run has {@code sources}. Each hit asks this, so it unpacks only the start. */
    static boolean awaitsHit(byte[] note) {
        byte[] start = ("{\"" + FIELD + "\":[{\"" + SOURCES + "\"").getBytes(UTF_8);
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(note))) {
            return Arrays.equals(in.readNBytes(start.length), start);
        } catch (IOException damaged) {
            return false;
        }
    }

    /** With this run in front. */
    public RunHistory with(Map<String, String> parts, String sources) {
        return new RunHistory(
                Stream.concat(Stream.of(new Run(parts, sources)), runs.stream().filter(run -> !run.parts.equals(parts)))
                        .limit(RUNS)
                        .toList());
    }

    /** Call only if it has a run. */
    byte[] toBytes() {
        ObjectNode json = Json.object();
        ArrayNode listed = json.putArray(FIELD);
        Map<String, String> later = runs.get(0).parts;
        later.forEach(json::put);
        int room = ROOM + characters(later.keySet()) / 2;
        for (Run run : runs) {
            Set<String> differing = NamedHashes.differing(run.parts, later);
            room -= characters(differing);
            if (room < 0) {
                break;
            }
            ObjectNode item = listed.addObject();
            if (!run.sources.isEmpty()) {
                item.put(SOURCES, run.sources);
            }
            differing.forEach(name -> item.withObjectProperty("parts").put(name, run.parts.getOrDefault(name, "")));
            later = run.parts;
        }
        return Gzip.pack(Json.line(json));
    }

    private static int characters(Set<String> names) {
        return names.stream().mapToInt(name -> name.length() + 16).sum();
    }
}
