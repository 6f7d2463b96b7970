package dev.gcscache.entry;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.archive.Compression;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A version as JSON: in the classic fields at the top of the metadata, or as an item of {@code versions}. */
final class VersionCodec {
    private VersionCodec() {}

    static void writeListed(Version version, ObjectNode json) {
        write(
                version,
                json.put("id", version.id()).put("lastUsed", version.lastUsed().toString()));
    }

    static void write(Version version, ObjectNode json) {
        Origin origin = requireNonNull(version.origin());
        if (version.checksum() != null) {
            json.put("checksum", version.checksum());
        }
        json.put("compressed", version.compressed())
                .put("all", version.all())
                .put("created", origin.created().toString())
                .put("platform", origin.platform());
        if (origin.nativeCode() != null) {
            json.put("native", origin.nativeCode());
        }
        origin.includes().forEach(pattern -> json.withArrayProperty("includes").add(pattern));
        origin.excludes().forEach(pattern -> json.withArrayProperty("excludes").add(pattern));
        origin.work().writeTo(json);
        version.contents()
                .forEach(content ->
                        write(content, json.withArrayProperty("contents").addObject()));
    }

    private static void write(Content content, ObjectNode json) {
        json.put("name", content.name())
                .put("path", content.path())
                .put("compression", Text.lower(content.compression()))
                .put("size", content.size())
                .put("crc32c", Hashes.encodeCrc(content.crc32c()))
                .put("files", content.files())
                .put("unpackedSize", content.unpackedSize())
                .put("entries", content.entries())
                .put("fingerprint", content.fingerprint())
                .put("digest", content.digest());
    }

    static Version readForeign(Fields fields) {
        return version(fields, "", null, Instant.EPOCH, List.of());
    }

    static Version readInPlace(Fields fields) {
        return version(fields, "", origin(fields), fields.time("created"), contents(fields));
    }

    static Version readListed(Fields fields) {
        List<Content> contents = contents(fields);
        if (!fields.text("id").matches("[0-9a-f]{16}")) {
            throw fields.invalid("id");
        } else if (!contents.stream().allMatch(Content::isArchive)) {
            throw fields.invalid("compression");
        }
        return version(fields, fields.text("id"), origin(fields), fields.time("lastUsed"), contents);
    }

    private static Version version(
            Fields fields, String id, @Nullable Origin origin, Instant lastUsed, List<Content> contents) {
        JsonNode json = fields.json();
        // The npm tool's argument parser turns a checksum of digits into a number.
        String checksum = json.path("checksum").isNumber()
                ? json.path("checksum").asText()
                : json.hasNonNull("checksum") ? fields.text("checksum") : null;
        return new Version(
                id,
                checksum,
                fields.flag("compressed"),
                json.hasNonNull("all") && fields.flag("all"),
                origin,
                lastUsed,
                contents);
    }

    private static Origin origin(Fields fields) {
        JsonNode json = fields.json();
        return new Origin(
                fields.time("created"),
                fields.text("platform"),
                json.has("native") ? fields.flag("native") : null,
                Json.texts(json.path("includes")),
                Json.texts(json.path("excludes")),
                WorkDone.read(fields));
    }

    private static List<Content> contents(Fields fields) {
        List<Content> contents = fields.list("contents", VersionCodec::content);
        Set<String> names = new HashSet<>();
        for (Content content : contents) {
            if (!names.add(content.name())) {
                throw new DamagedException("its metadata has the name " + Text.quote(content.name()) + " twice");
            }
        }
        if (contents.isEmpty()) {
            throw fields.invalid("contents");
        }
        return contents;
    }

    private static Content content(Fields fields) {
        return new Content(
                fields.name("name"),
                fields.text("path"),
                fields.choice("compression", Compression.class),
                fields.count("size"),
                fields.crc("crc32c"),
                fields.count("files"),
                fields.count("unpackedSize"),
                fields.count("entries"),
                fields.json().path("fingerprint").asText(),
                fields.json().path("digest").asText());
    }
}
