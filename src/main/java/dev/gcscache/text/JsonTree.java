package dev.gcscache.text;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.function.Predicate;

/** Reads one object from a parser, within bounds that keep its tree in a small heap. */
final class JsonTree {
    private static final int MAX_VALUES = 100_000;
    private static final int MAX_CHARACTERS = 4_000_000;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private final JsonParser parser;
    private final int room;
    private int values;
    private int characters;

    /** {@code room} multiplies the bounds. */
    JsonTree(JsonParser parser, int room) {
        this.parser = parser;
        this.room = room;
    }

    /** The parser stands at the object's start. */
    ObjectNode object(Predicate<String> wanted) throws IOException, Json.MalformedException {
        ObjectNode object = NODES.objectNode();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            parser.nextToken();
            if (wanted.test(name)) {
                object.set(counted(name), value());
            } else {
                parser.skipChildren();
            }
        }
        return object;
    }

    private JsonNode value() throws IOException, Json.MalformedException {
        if (++values > room * MAX_VALUES) {
            throw new Json.MalformedException("has more than " + Format.count((long) room * MAX_VALUES, "value"));
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(field -> true);
            case START_ARRAY -> array();
            case VALUE_STRING -> NODES.textNode(counted(parser.getText()));
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? NODES.numberNode(parser.getBigIntegerValue())
                        : NODES.numberNode(parser.getLongValue());
            case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private ArrayNode array() throws IOException, Json.MalformedException {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            array.add(value());
        }
        return array;
    }

    private String counted(String text) throws Json.MalformedException {
        characters += text.length();
        if (characters > room * MAX_CHARACTERS) {
            throw new Json.MalformedException(
                    "has more than " + Format.count((long) room * MAX_CHARACTERS, "character"));
        }
        return text;
    }
}
