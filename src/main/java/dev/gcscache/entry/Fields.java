package dev.gcscache.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The fields of a stored JSON object. One that is missing or of the wrong type is damage.
 *
 * @param owner names the file in a message
 */
public record Fields(JsonNode json, String owner) {
    public String text(String name) {
        return expect(name, json.path(name).isTextual()).asText();
    }

    /** Text that becomes part of an object's name. */
    String name(String field) {
        String problem = ObjectNames.problem(text(field));
        if (problem != null) {
            throw new DamagedException("the name " + Text.quote(text(field)) + " in " + owner + " " + problem);
        }
        return text(field);
    }

    Instant time(String name) {
        try {
            return Instant.parse(text(name));
        } catch (DateTimeParseException e) {
            throw invalid(name);
        }
    }

    /** An array of objects; empty when the field is absent. */
    <T> List<T> list(String name, Function<Fields, T> reader) {
        List<T> items = new ArrayList<>();
        json.path(name).forEach(item -> items.add(reader.apply(new Fields(item, owner))));
        return List.copyOf(items);
    }

    boolean flag(String name) {
        return expect(name, json.path(name).isBoolean()).asBoolean();
    }

    public long number(String name) {
        return expect(
                        name,
                        json.path(name).isIntegralNumber() && json.path(name).canConvertToLong())
                .asLong();
    }

    /** Small enough to be added up. */
    public long count(String name) {
        return expect(name, number(name) >= 0 && number(name) < 1L << 56).asLong();
    }

    public int crc(String name) {
        Integer crc = Hashes.decodeCrc(text(name));
        if (crc == null) {
            throw invalid(name);
        }
        return crc;
    }

    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        for (E choice : type.getEnumConstants()) {
            if (Text.lower(choice).equals(text(name))) {
                return choice;
            }
        }
        throw invalid(name);
    }

    /** Zero where it is absent. */
    public long amount(String name) {
        return json.has(name) ? count(name) : 0;
    }

    /** In the order of their names. With none, the field is left out. */
    static void putTexts(ObjectNode json, String name, Map<String, String> texts) {
        new TreeMap<>(texts)
                .forEach((key, text) -> json.withObjectProperty(name).put(key, text));
    }

    private JsonNode expect(String name, boolean valid) {
        if (!valid) {
            throw invalid(name);
        }
        return json.path(name);
    }

    DamagedException invalid(String name) {
        return new DamagedException(owner + " has no valid \"" + name + "\"");
    }
}
