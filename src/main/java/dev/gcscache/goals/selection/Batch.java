package dev.gcscache.goals.selection;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Json;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * The test classes of one run, with what each depends on. It is stored with their files.
 *
 * @param inputs their written forms, with {@code hashes} in the same order
 * @param common the inputs of all groups
 */
public record Batch(
        Table inputs, List<String> hashes, BitSet common, Table states, ProbeTable probes, List<Group> groups) {

    private static final int VERSION = 1;

    /** One that only tells later shards why the classes, with their times, had no batch. */
    static Batch ofObstacle(Map<String, Long> millis, String obstacle) {
        BitSet none = new BitSet();
        return new Batch(
                new Table(),
                List.of(),
                none,
                new Table(),
                new ProbeTable(),
                millis.entrySet().stream()
                        .map(type -> List.of(new Group.TestClass(type.getKey(), type.getValue(), 0, 0)))
                        .map(one -> new Group(one, "", obstacle, none, none, none, List.of(), none))
                        .toList());
    }

    /** Whether it is such a one, and so tells nothing of what its classes share. */
    boolean isNote() {
        return inputs.texts.isEmpty();
    }

    byte[] toBytes() {
        ObjectNode json = Json.object().put("version", VERSION).put("common", written(common));
        inputs.texts.forEach(json.putArray("inputs")::add);
        hashes.forEach(json.putArray("hashes")::add);
        states.texts.forEach(json.putArray("states")::add);
        probes.writeTo(json.putArray("probes"));
        for (Group group : groups) {
            ObjectNode item = json.withArrayProperty("groups")
                    .addObject()
                    .put("bond", group.bond())
                    .put("obstacle", group.obstacle())
                    .put("reads", written(group.reads()))
                    .put("touches", written(group.touches()))
                    .put("leaves", written(group.leaves()))
                    .put("covered", written(group.covered()));
            group.files().forEach(item.putArray("files")::add);
            group.classes()
                    .forEach(type -> item.withArrayProperty("classes")
                            .addObject()
                            .put("name", type.name())
                            .put("millis", type.millis())
                            .put("tests", type.tests())
                            .put("skipped", type.skipped()));
        }
        return Json.line(json);
    }

    /** Throws {@link DamagedException} for anything else than a batch. */
    public static Batch of(byte[] bytes) {
        try {
            JsonNode json = Json.parseLarge(bytes);
            Batch batch = new Batch(
                    Table.of(Json.texts(json.path("inputs"))),
                    Json.texts(json.path("hashes")),
                    set(json, "common"),
                    Table.of(Json.texts(json.path("states"))),
                    ProbeTable.of(json.path("probes")),
                    json.path("groups").valueStream().map(Batch::group).toList());
            if (json.path("version").asInt() != VERSION
                    || batch.hashes.size() != batch.inputs.texts.size()
                    || batch.common.length() > batch.hashes.size()
                    || batch.groups.stream()
                            .anyMatch(group ->
                                    group.classes().isEmpty() || group.reads().length() > batch.hashes.size())) {
                throw new DamagedException("its list of test classes has another form");
            }
            return batch;
        } catch (Json.MalformedException | IllegalArgumentException e) {
            throw new DamagedException("its list of test classes cannot be read", e);
        }
    }

    private static Group group(JsonNode json) {
        return new Group(
                json.path("classes")
                        .valueStream()
                        .map(type -> new Group.TestClass(
                                type.path("name").asText(),
                                type.path("millis").asLong(),
                                type.path("tests").asLong(),
                                type.path("skipped").asLong()))
                        .toList(),
                json.path("bond").asText(),
                json.path("obstacle").asText(),
                set(json, "reads"),
                set(json, "touches"),
                set(json, "leaves"),
                Json.texts(json.path("files")),
                set(json, "covered"));
    }

    /** The number of the first item, a space, and the bits from there on in base 64. */
    private static String written(BitSet set) {
        int first = Math.max(0, set.nextSetBit(0));
        return first + " "
                + Base64.getEncoder()
                        .encodeToString(
                                set.get(first, Math.max(first, set.length())).toByteArray());
    }

    private static BitSet set(JsonNode json, String field) {
        String text = json.path(field).asText();
        int space = text.indexOf(' ');
        int first = Integer.parseInt(text.substring(0, Math.max(0, space)));
        if (first < 0 || first > 1 << 24) {
            throw new IllegalArgumentException("a set begins at " + first);
        }
        BitSet set = new BitSet();
        BitSet.valueOf(Base64.getDecoder().decode(text.substring(space + 1))).stream()
                .forEach(bit -> set.set(first + bit));
        return set;
    }
}
