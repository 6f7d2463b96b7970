package dev.gcscache.entry;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.archive.Compression;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads and writes metadata files. A finished entry is of format version 1 to whoever ignores the fields that it does
 * not know. An unfinished one has no classic fields, and is of format version 2.
 */
public final class MetadataCodec {
    public static final int MAX_BYTES = 16 << 20;

    private static final int FINISHED = 1;
    private static final int UNFINISHED = 2;
    static final int NEWEST = UNFINISHED;
    private static final Set<String> FIELDS = Set.of(
            "checksum",
            "compressed",
            "all",
            "formatVersion",
            "cacheName",
            "created",
            "platform",
            "native",
            "includes",
            "excludes",
            "work",
            "leftovers",
            "workMillis",
            "effects",
            "inputs",
            "contents",
            "versions",
            "keepVersions",
            "predefinedAcl",
            "writers",
            "writing",
            "claims",
            Layers.FIELD);

    private MetadataCodec() {}

    /** The metadata is of a later format. It is not damaged, but cannot be read. */
    static final class NewerException extends CacheException {
        private static final long serialVersionUID = 1L;

        NewerException(String version) {
            super("the entry has formatVersion " + version + ", and this plugin is older and reads up to " + NEWEST
                    + "; upgrade the plugin");
        }
    }

    public static byte[] write(Metadata metadata) {
        Ledger ledger = metadata.ledger();
        ObjectNode json = Json.object();
        metadata.shown().ifPresent(version -> VersionCodec.write(version, json));
        json.put("formatVersion", ledger.isFinished() ? FINISHED : UNFINISHED).put("cacheName", metadata.cacheName());
        Fields.putTexts(json, "inputs", metadata.inputs());
        for (Version version : metadata.versions()) {
            if (!version.isInPlace()) {
                json.put("keepVersions", metadata.keep());
                VersionCodec.writeListed(
                        version, json.withArrayProperty("versions").addObject());
            }
        }
        if (metadata.acl() != null) {
            json.put("predefinedAcl", metadata.acl());
        }
        ledger.writers().forEach(writer -> json.withArrayProperty("writers").add(writer));
        ledger.writing()
                .forEach(classicName ->
                        write(classicName, json.withArrayProperty("writing").addObject()));
        ledger.claims()
                .forEach(claim -> write(
                                claim.classicName(),
                                json.withArrayProperty("claims").addObject())
                        .put("until", claim.until().toString()));
        byte[] bytes = Json.pretty(json);
        // The npm tool's load-fs takes any JSON object for an entry. It cannot parse UTF-16, and every plugin can.
        return ledger.isFinished() ? bytes : ('\uFEFF' + new String(bytes, UTF_8)).getBytes(UTF_16LE);
    }

    private static ObjectNode write(ClassicName classicName, ObjectNode json) {
        return json.put("name", classicName.name()).put("compression", Text.lower(classicName.compression()));
    }

    /** Throws {@link DamagedException} for anything that is not metadata. */
    public static Metadata read(byte[] bytes) {
        return read(parse(bytes));
    }

    static boolean isOfRepository(Fields fields) {
        return fields.json().has(Layers.FIELD)
                && fields.json().path("formatVersion").asInt() == NEWEST;
    }

    static Fields parse(byte[] bytes) {
        Fields fields;
        try {
            fields = parse(bytes, FIELDS);
        } catch (DamagedException e) {
            // The limits on values are those of the formats that this plugin knows.
            refuseNewer(parse(bytes, Set.of("formatVersion")));
            throw e;
        }
        refuseNewer(fields);
        return fields;
    }

    private static Fields parse(byte[] bytes, Set<String> wanted) {
        try {
            return new Fields(Json.parse(bytes, wanted::contains), "its metadata");
        } catch (Json.MalformedException e) {
            throw new DamagedException("its metadata " + e.problem(), e);
        }
    }

    private static void refuseNewer(Fields fields) {
        JsonNode format = fields.json().path("formatVersion");
        if (format.isIntegralNumber() && format.doubleValue() > NEWEST) {
            throw new NewerException(Text.shorten(format.asText(), 20));
        }
    }

    static Metadata read(Fields fields) {
        JsonNode json = fields.json();
        JsonNode format = json.path("formatVersion");
        if (format.isMissingNode() && !json.path("contents").isArray()) {
            return new Metadata("", List.of(VersionCodec.readForeign(fields)), Map.of(), 1, null, Ledger.EMPTY);
        } else if (fields.number("formatVersion") < FINISHED) {
            throw fields.invalid("formatVersion");
        }
        boolean finished = format.asInt() == FINISHED;
        Ledger ledger = new Ledger(
                Json.texts(json.path("writers")),
                finished ? List.of() : fields.list("writing", MetadataCodec::classicName),
                fields.list("claims", claim -> new Ledger.Claim(classicName(claim), claim.time("until"))));
        if (ledger.isFinished() != finished) {
            throw fields.invalid("writing");
        }
        return new Metadata(
                json.path("cacheName").asText(),
                finished && !listsWhatItShows(json)
                        ? List.of(VersionCodec.readInPlace(fields))
                        : fields.list("versions", VersionCodec::readListed),
                Json.textFields(json.path("inputs")),
                json.path("keepVersions").asInt(1),
                Json.text(json, "predefinedAcl"),
                ledger);
    }

    /** A tool that changes the classic fields and keeps the others has stored something that the list does not know. */
    private static boolean listsWhatItShows(JsonNode json) {
        JsonNode latest = json.path("versions").path(0);
        return latest.isObject()
                && latest.path("checksum").equals(json.path("checksum"))
                && latest.path("contents").equals(json.path("contents"));
    }

    private static ClassicName classicName(Fields fields) {
        return new ClassicName(
                fields.text("name").isEmpty() ? "" : fields.name("name"),
                fields.choice("compression", Compression.class));
    }
}
