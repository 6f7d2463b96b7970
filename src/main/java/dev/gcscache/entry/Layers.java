package dev.gcscache.entry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.text.Json;
import java.time.Instant;
import java.util.List;

/**
 * What the metadata of a cached Maven repository says. Its content is layers, each a run of files that is written once.
 *
 * @param files how many the index names
 * @param index says where in the layers each file lies; compressed, and in base64
 */
public record Layers(String cacheName, Instant created, List<Layer> layers, long files, String index) {
    /** A reader takes texts of a mebibyte. */
    private static final int PIECE = 1 << 19;

    static final String FIELD = "repository";

    /** {@code lastUsed} is the time that a lifecycle rule goes by. */
    public record Layer(String id, long size, Instant lastUsed) {}

    static Layers read(Fields metadata) {
        Fields fields = new Fields(metadata.json().path(FIELD), metadata.owner());
        List<Layer> layers = fields.list(
                "layers", layer -> new Layer(layer.text("id"), layer.count("size"), layer.time("lastUsed")));
        if (!layers.stream().allMatch(layer -> layer.id.matches("[0-9a-f]{16}"))) {
            throw fields.invalid("id");
        }
        return new Layers(
                metadata.text("cacheName"),
                fields.time("created"),
                layers,
                fields.count("files"),
                String.join("", Json.texts(fields.json().path("index"))));
    }

    byte[] toJson() {

        ObjectNode json =
                Json.object().put("formatVersion", MetadataCodec.NEWEST).put("cacheName", cacheName);
        ObjectNode fields =
                json.putObject(FIELD).put("created", created.toString()).put("files", files);
        layers.forEach(layer -> fields.withArrayProperty("layers")
                .addObject()
                .put("id", layer.id)
                .put("size", layer.size)
                .put("lastUsed", layer.lastUsed.toString()));
        for (int start = 0; start < index.length(); start += PIECE) {
            fields.withArrayProperty("index").add(index.substring(start, Math.min(index.length(), start + PIECE)));
        }
        return Json.pretty(json);
    }
}
