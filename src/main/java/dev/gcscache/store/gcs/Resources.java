package dev.gcscache.store.gcs;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.api.client.http.HttpHeaders;
import com.google.api.client.util.DateTime;
import com.google.api.services.storage.model.StorageObject;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Converts between our values and the API's object resource. */
final class Resources {
    /** Asking for less makes replies, and above all listings, shorter. */
    static final String FIELDS = "name,size,crc32c,generation,timeCreated,customTime,metadata";

    private Resources() {}

    static StorageObject of(NewObject object, String prefix) {
        NewObject.Attributes attributes = object.attributes();
        Instant lastUsed = attributes.lastUsed();
        return new StorageObject()
                .setName(prefix + object.name())
                .setContentType(attributes.contentType())
                // A public object would otherwise be served from caches for an hour after it changed.
                .setCacheControl("no-store")
                .setCrc32c(Hashes.encodeCrc(object.crc32c()))
                .setCustomTime(lastUsed == null ? null : time(lastUsed))
                .setMetadata(attributes.metadata().isEmpty() ? null : attributes.metadata());
    }

    /** The hashes of a download come in one header or in several. */
    static @Nullable Integer crc32c(HttpHeaders headers) {
        for (String hash : Text.split(String.join(",", headers.getHeaderStringValues("x-goog-hash")), ',')) {
            if (hash.strip().startsWith("crc32c=")) {
                return Hashes.decodeCrc(hash.strip().substring("crc32c=".length()));
            }
        }
        return null;
    }

    static DateTime time(Instant time) {
        return new DateTime(time.toEpochMilli(), 0);
    }

    static ObjectInfo info(JsonNode object, String prefix) throws IOException {
        return describe(object, prefix).orElseThrow(() -> new IOException("the reply does not describe an object"));
    }

    /** Needs a name and a generation. Any other field that is absent or unreadable takes its default. */
    static Optional<ObjectInfo> describe(JsonNode object, String prefix) {
        String name = name(object, prefix);
        Long generation = field(object, "generation", Long::valueOf);
        if (name == null || generation == null) {
            return Optional.empty();
        }
        Map<String, String> metadata = object.path("metadata")
                .propertyStream()
                .filter(field -> !field.getValue().isNull())
                .collect(Collectors.toUnmodifiableMap(
                        Map.Entry::getKey, field -> field.getValue().asText()));
        return Optional.of(new ObjectInfo(
                name,
                // A server that is built on protocol buffers leaves out a zero.
                object.path("size").asLong(),
                Hashes.decodeCrc(Json.text(object, "crc32c")),
                generation,
                Objects.requireNonNullElse(field(object, "timeCreated", Resources::instant), Instant.EPOCH),
                field(object, "customTime", Resources::instant),
                metadata));
    }

    /** The name below the prefix, or null if the object has none there. */
    static @Nullable String name(JsonNode object, String prefix) {
        String name = Json.text(object, "name");
        return name != null && name.startsWith(prefix) ? name.substring(prefix.length()) : null;
    }

    private static Instant instant(String text) {
        return Instant.ofEpochMilli(DateTime.parseRfc3339(text).getValue());
    }

    private static <T> @Nullable T field(JsonNode object, String name, Function<String, T> parser) {
        try {
            return object.hasNonNull(name) ? parser.apply(object.path(name).asText()) : null;
        } catch (NumberFormatException unreadable) {
            return null;
        }
    }
}
