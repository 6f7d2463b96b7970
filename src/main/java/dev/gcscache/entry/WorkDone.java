package dev.gcscache.entry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * What a version records of the work that made it.
 *
 * @param hashes of each part of the work; empty when none is recorded
 * @param leftovers whether the version holds files that were there before the work
 * @param took zero when it is not known
 */
public record WorkDone(Map<String, String> hashes, boolean leftovers, Duration took, List<Effect> effects) {
    public static final WorkDone UNKNOWN = new WorkDone(Map.of(), false, Duration.ZERO, List.of());

    public static WorkDone read(Fields fields) {
        return new WorkDone(
                Json.textFields(fields.json().path("work")),
                fields.json().path("leftovers").asBoolean(),
                Duration.ofMillis(fields.amount("workMillis")),
                fields.list(
                        "effects",
                        effect -> new Effect(
                                effect.text("step"),
                                effect.choice("kind", Effect.Kind.class),
                                effect.text("subject"),
                                Json.textFields(effect.json().path("details")))));
    }

    public void writeTo(ObjectNode json) {
        Fields.putTexts(json, "work", hashes);
        if (leftovers) {
            json.put("leftovers", true);
        }
        if (!took.isZero()) {
            json.put("workMillis", took.toMillis());
        }
        for (Effect effect : effects) {
            ObjectNode item = json.withArrayProperty("effects").addObject();
            item.put("step", effect.step())
                    .put("kind", Text.lower(effect.kind()))
                    .put("subject", effect.subject());
            Fields.putTexts(item, "details", effect.details());
        }
    }

    public WorkDone withLeftovers(boolean some) {
        return new WorkDone(hashes, some, took, effects);
    }

    /** {@code hash} gets the name of each part and its hash. */
    public WorkDone rehashed(BinaryOperator<String> hash) {
        Map<String, String> others = new TreeMap<>(hashes);
        others.replaceAll(hash);
        return new WorkDone(others, leftovers, took, effects);
    }

    WorkDone taking(Duration time) {
        return new WorkDone(hashes, leftovers, time, effects);
    }

    /** About how many JSON values it takes. */
    int values() {
        return hashes.size()
                + effects.stream()
                        .mapToInt(effect -> 5 + effect.details().size())
                        .sum();
    }
}
