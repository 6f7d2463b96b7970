package dev.gcscache.entry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.archive.Compression;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Json;
import dev.gcscache.text.Text;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataCodecTest {
    private static final String OURS = """
            {"checksum": "v1", "compressed": true, "all": false, "formatVersion": 1, "cacheName": "deps",
             "created": "2026-01-02T03:04:05Z", "platform": "linux-x64", "includes": ["**/*.js"], "excludes": ["tmp"],
             "inputs": {"package.json": "0123456789ab"},
             "contents": [{"name": "café", "path": "a/b", "compression": "zstd", "size": 5000000000, "crc32c": "/////g==",
               "files": 2, "unpackedSize": 9000000000, "entries": 3, "fingerprint": "f", "digest": "d"}]}
            """;
    private static final Instant CREATED = Instant.parse("2026-01-02T03:04:05Z");
    private static final Version VERSION = new Version(
            "",
            "v1",
            true,
            false,
            new Origin(CREATED, "linux-x64", null, List.of("**/*.js"), List.of("tmp"), WorkDone.UNKNOWN),
            CREATED,
            List.of(new Content("café", "a/b", Compression.ZSTD, 5_000_000_000L, -2, 2, 9_000_000_000L, 3, "f", "d")));
    private static final Metadata PARSED =
            new Metadata("deps", List.of(VERSION), Map.of("package.json", "0123456789ab"), 1, null, Ledger.EMPTY);
    private static final Metadata UNFINISHED = PARSED.takenBy("killed", VERSION.classicNames())
            .takenBy("writer", VERSION.classicNames())
            .withSettings("deps", 5, "publicRead")
            .adding(VERSION.withId("0123456789abcdef"), PARSED.inputs());

    private static Metadata read(String text) {
        return MetadataCodec.read(text.getBytes(UTF_8));
    }

    @Test
    void writesFormatOne() throws Exception {
        assertThat(Json.parse(MetadataCodec.write(PARSED))).isEqualTo(Json.parse(OURS));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true", "UTF-16BE,false"})
    void readsWhatWindowsToolsSave(Charset charset, boolean mark) {
        assertThat(MetadataCodec.read(((mark ? "\uFEFF" : "") + OURS.replace("\n", "\r\n")).getBytes(charset)))
                .isEqualTo(PARSED);
    }

    @Test
    void ignoresUnknownFields() {
        assertThat(read(OURS.replace("\"all\"", "\"later\": {\"a\": [1]}, \"all\"")
                        .replace("\"files\"", "\"owner\": null, \"files\"")))
                .isEqualTo(PARSED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"checksum":"v42","compressed":false,"all":false} | v42 | false | false
            {"compressed":true,"all":true} | | true | true
            {"checksum":42,"compressed":true,"all":false} | 42 | true | false
            {"checksum":1.5,"compressed":true} | 1.5 | true | false
            {"checksum":null,"compressed":true,"contents":1} | | true | false
            """)
    void readsTheNpmToolsFields(String json, String checksum, boolean compressed, boolean all) {
        assertThat(read(json).versions())
                .containsExactly(new Version("", checksum, compressed, all, null, Instant.EPOCH, List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"3", "99999999999999999999"})
    void aNewerFormatIsNotDamage(String version) {
        assertThatThrownBy(() -> read("{\"formatVersion\": " + version + "}"))
                .isInstanceOf(MetadataCodec.NewerException.class)
                .hasMessageContaining("formatVersion " + version);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "[]", "{}", "{\"compressed\":tr", "<html>"})
    void anythingElseIsDamage(String text) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(DamagedException.class)
                .hasMessageStartingWith("its metadata ");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "checksum",
                "compressed",
                "all",
                "formatVersion",
                "created",
                "platform",
                "name",
                "path",
                "compression",
                "size",
                "crc32c",
                "files",
                "unpackedSize",
                "entries"
            })
    void aFieldOfTheWrongTypeIsNamed(String field) {
        String key = "\"" + field + "\"";
        assertThatThrownBy(() -> read(OURS.replace(key + ":", key + ": [], \"unknown\":")))
                .isInstanceOf(DamagedException.class)
                .hasMessageContaining(key);
    }

    @Test
    void aFinishedEntryWithVersionsHasEveryFieldOfFormatOne() throws Exception {
        Metadata finished = UNFINISHED.finished(List.of());
        byte[] bytes = MetadataCodec.write(finished);

        assertThat(MetadataCodec.read(bytes)).isEqualTo(finished);
        assertThat(Json.parse(new String(bytes, UTF_8))
                        .remove(List.of("versions", "keepVersions", "predefinedAcl", "writers", "claims")))
                .isEqualTo(Json.parse(OURS));
    }

    @Test
    void anUnfinishedEntryIsNoJsonToTheNpmToolAndANewerFormatToOlderPlugins() throws Exception {
        byte[] bytes = MetadataCodec.write(UNFINISHED);

        assertThat(MetadataCodec.read(bytes)).isEqualTo(UNFINISHED);
        assertThatThrownBy(() -> Json.parse(new String(bytes, UTF_8))).isInstanceOf(Json.MalformedException.class);
        assertThat(Json.parse(bytes).path("formatVersion").asInt()).isEqualTo(2);
        assertThat(Json.parse(bytes).fieldNames()).toIterable().doesNotContain("checksum", "compressed", "contents");
    }

    @Test
    void classicFieldsThatAnotherToolHasChangedOutrankTheList() throws Exception {
        byte[] edited = Json.pretty(
                Json.parse(MetadataCodec.write(UNFINISHED.finished(List.of()))).put("checksum", "v2"));

        assertThat(MetadataCodec.read(edited).versions()).singleElement().satisfies(version -> {
            assertThat(version.checksum()).isEqualTo("v2");
            assertThat(version.isInPlace()).isTrue();
        });
    }

    @ParameterizedTest
    @CsvSource({"0123456789abcdef, ../../../other/x, id", "\\u00E9, /../x, café"})
    void aNameThatLeadsOutOfTheEntryIsDamage(String good, String bad, String what) {
        String text = Text.decode(MetadataCodec.write(UNFINISHED));

        assertThatThrownBy(() -> read(text.replace(good, bad)), what).isInstanceOf(DamagedException.class);
    }

    @Test
    void versionsWithVeryManyDirectoriesGoBeforeTheFileOutgrowsItsLimit() {
        List<Content> contents = IntStream.range(0, 1000)
                .mapToObj(i -> new Content("d" + i, "d" + i, Compression.GZIP, 1, 1, 1, 1, 1, "f", "d"))
                .toList();
        Metadata metadata = PARSED.withSettings("deps", 100, null).without(version -> true);
        for (long i = 0; i < 20; i++) {
            metadata = metadata.adding(
                    Version.of(HexFormat.of().toHexDigits(i), "v" + i, VERSION.origin(), contents), Map.of());
        }

        assertThat(MetadataCodec.read(MetadataCodec.write(metadata)).versions())
                .extracting(Version::checksum)
                .containsExactly("v19", "v18", "v17");
    }
}
