package dev.gcscache.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Jackson's tree model without an {@code ObjectMapper}, whose start-up every goal would pay for. */
public final class Json {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            // The table of names would keep even those that are skipped.
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(64)
                    .maxStringLength(1 << 20)
                    .build())
            .build();

    private Json() {}

    /** Not a JSON object. The message gives the place and never quotes the text, which may be a key. */
    public static final class MalformedException extends Exception {
        private static final long serialVersionUID = 1L;

        MalformedException(String problem) {
            super(problem);
        }

        /** Completes "The file ...". */
        public String problem() {
            return String.valueOf(getMessage());
        }
    }

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ObjectNode parse(byte[] bytes) throws MalformedException {
        return parse(bytes, field -> true);
    }

    /** Skips the top-level fields that are not wanted, whatever their size. */
    public static ObjectNode parse(byte[] bytes, Predicate<String> wanted) throws MalformedException {
        return parse(bytes, wanted, 1);
    }

    /** For what lists all that a build has read, with ten times the usual bounds. */
    public static ObjectNode parseLarge(byte[] bytes) throws MalformedException {
        return parse(bytes, field -> true, 10);
    }

    public static ObjectNode parse(String text) throws MalformedException {
        return parse(text.getBytes(UTF_8));
    }

    private static ObjectNode parse(byte[] bytes, Predicate<String> wanted, int room) throws MalformedException {
        try (JsonParser parser = FACTORY.createParser(bytes)) {
            ObjectNode object = next(parser, wanted, room).orElseThrow(() -> new MalformedException("is empty"));
            if (parser.nextToken() != null) {
                throw new MalformedException("has more text after its JSON object");
            }
            return object;
        } catch (IOException e) {
            throw malformed(e);
        }
    }

    /** A parser for a sequence of objects, to be read with {@link #next}. */
    public static JsonParser parser(InputStream in) throws IOException {
        return FACTORY.createParser(new InputStreamReader(in, UTF_8));
    }

    /** For a file that people write, whose messages need lines. It may have comments. */
    public static JsonParser parser(byte[] bytes) throws IOException {
        return FACTORY.createParser(bytes).enable(JsonParser.Feature.ALLOW_COMMENTS);
    }

    public static Optional<ObjectNode> next(JsonParser parser) throws IOException, MalformedException {
        return next(parser, field -> true, 1);
    }

    private static Optional<ObjectNode> next(JsonParser parser, Predicate<String> wanted, int room)
            throws IOException, MalformedException {
        try {
            JsonToken token = parser.nextToken();
            if (token == null) {
                return Optional.empty();
            } else if (token != JsonToken.START_OBJECT) {
                throw new MalformedException("is not a JSON object");
            }
            return Optional.of(new JsonTree(parser, room).object(wanted));
        } catch (JsonProcessingException e) {
            throw malformed(e);
        }
    }

    private static MalformedException malformed(IOException cause) {
        JsonLocation place = cause instanceof JsonProcessingException json ? json.getLocation() : null;
        return new MalformedException("is not valid JSON"
                + (place == null ? "" : " (line " + place.getLineNr() + ", column " + place.getColumnNr() + ")"));
    }

    /** One line of ASCII, with its line feed. */
    public static byte[] line(JsonNode node) {
        return write(node, false);
    }

    /** Indented ASCII, with a final line feed. */
    public static byte[] pretty(JsonNode node) {
        return write(node, true);
    }

    private static byte[] write(JsonNode node, boolean pretty) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = FACTORY.createGenerator(bytes);
                JsonParser tree = node.traverse()) {
            if (pretty) {
                DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
                out.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                                .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                        .withObjectIndenter(indenter)
                        .withArrayIndenter(indenter));
            }
            tree.nextToken();
            out.copyCurrentStructure(tree);
            out.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** A field's text, or null when it is absent or not text. */
    public static @Nullable String text(JsonNode node, String field) {
        return node.path(field).textValue();
    }

    public static Map<String, String> textFields(JsonNode object) {
        Map<String, String> fields = new TreeMap<>();
        object.properties()
                .forEach(field -> fields.put(field.getKey(), field.getValue().asText()));
        return fields;
    }

    public static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
