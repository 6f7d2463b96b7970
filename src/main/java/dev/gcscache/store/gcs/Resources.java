package dev.gcscache.store.gcs;

import com.google.api.client.http.HttpHeaders;
import com.google.api.client.util.Data;
import com.google.api.client.util.DateTime;
import com.google.api.services.storage.model.StorageObject;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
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

    static ObjectInfo info(Map<?, ?> object, String prefix) throws IOException {
        return describe(object, prefix).orElseThrow(() -> new IOException("the reply does not describe an object"));
    }

    /** Needs a name and a generation. Any other field that is absent or unreadable takes its default. */
    static Optional<ObjectInfo> describe(Map<?, ?> object, String prefix) {
        String name = name(object, prefix);
        Long generation = field(object, "generation", Long::valueOf);
        if (name == null || generation == null) {
            return Optional.empty();
        }
        Map<String, String> metadata = new HashMap<>();
        if (object.get("metadata") instanceof Map<?, ?> custom) {
            custom.forEach((key, value) -> {
                if (value != null && !Data.isNull(value)) {
                    metadata.put(String.valueOf(key), value.toString());
                }
            });
        }
        return Optional.of(new ObjectInfo(
                name,
                // A server that is built on protocol buffers leaves out a zero.
                Objects.requireNonNullElse(field(object, "size", Long::valueOf), 0L),
                Hashes.decodeCrc(field(object, "crc32c", text -> text)),
                generation,
                Objects.requireNonNullElse(field(object, "timeCreated", Resources::instant), Instant.EPOCH),
                field(object, "customTime", Resources::instant),
                Map.copyOf(metadata)));
    }

    /** The name below the prefix, or null if the object has none there. */
    static @Nullable String name(Map<?, ?> object, String prefix) {
        String name = field(object, "name", text -> text);
        return name != null && name.startsWith(prefix) ? name.substring(prefix.length()) : null;
    }

    private static Instant instant(String text) {
        return Instant.ofEpochMilli(DateTime.parseRfc3339(text).getValue());
    }

    private static <T> @Nullable T field(Map<?, ?> object, String name, Function<String, T> parser) {
        Object value = object.get(name);
        try {
            return value == null || Data.isNull(value) ? null : parser.apply(value.toString());
        } catch (NumberFormatException unreadable) {
            return null;
        }
    }
}
