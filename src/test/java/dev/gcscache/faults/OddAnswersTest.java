package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.fake.Quirk;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Emulators and proxies answer unlike the service. */
class OddAnswersTest extends BucketFixture {
    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void everyGoalWorksOnAServerLikeTheTestbench(String compression) throws IOException {
        server.quirks(Quirk.NESTED_ERRORS, Quirk.NO_ZERO_SIZE, Quirk.RANGE_WITH_200, Quirk.NO_IAM);
        machine.set("directories", "out")
                .set("compression", compression)
                .set("failOnError", "true")
                .write("out/empty", "")
                .write("out/a", "a");
        assertThat(machine.load().hit()).isFalse();
        machine.store();
        bucket.put("shop/content/main/deps/stray", new byte[0]);

        Workspace reader = store.machine().set("failOnError", "true");
        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.path("out/empty")).isEmptyFile();
        machine.goals().list();
        assertThat(machine.log().text()).contains("deps");
        machine.goals().doctor(false);
        assertThat(machine.log().text()).contains("can work as configured");
        machine.goals().prune();
        assertThat(bucket.names()).containsExactly("shop/content/main/deps/stray");
    }

    @ParameterizedTest
    @EnumSource(names = {"NESTED_ERRORS", "GZIPPED_ERRORS"})
    void aMissingBucketIsToldFromAMissingObject(Quirk quirk) {
        server.quirks(quirk);
        machine.set("failOnError", "true");

        assertThat(machine.load().hit()).isFalse();
        assertThat(machine.set("cacheName", "no such bucket does not exist")
                        .load()
                        .hit())
                .isFalse();
        assertThat(machine.log().warnings()).isEmpty();
        assertThatThrownBy(machine.on(server, "gone")::load).hasMessageContaining("the bucket gone does not exist");
    }

    @ParameterizedTest
    @EnumSource(names = {"RANGE_WITH_200", "NO_RANGES", "SHORT_RANGES"})
    void aRangeIsReadFromWhereTheReplyPutsIt(Quirk quirk) {
        server.quirks(quirk);
        long generation = bucket.put("o", SMALL).generation();

        byte[] read = inSession(session -> {
            ByteBuffer into = ByteBuffer.allocate(500);
            session.store().read("o", generation, 100, into);
            return into.array();
        });

        assertThat(read).isEqualTo(Arrays.copyOfRange(SMALL, 100, 600));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"size": null}                                   | a b c
            {"size": 1000, "generation": 7}                  | a b c
            {"size": "many", "crc32c": 5}                    | a b c
            {"generation": null}                             | a b c
            {"timeCreated": "yesterday", "customTime": ""}   | a b c
            {"metadata": {"a": null, "b": 1}}                | a b c
            {"name": "gone", "generation": null}             | a c
            {"name": null}                                   | a c
            """)
    void oneOddObjectDoesNotStopAListing(String fields, String listed) throws Json.MalformedException {
        ObjectNode odd = Json.parse(fields);
        List.of("a", "b", "c").forEach(name -> bucket.put(name, SMALL));
        server.editListedItems(item -> {
            if (item.path("name").asText().equals("b")) {
                item.setAll(odd);
            }
        });

        List<ObjectInfo> objects =
                inSession(session -> session.store().list("", null).objects());

        assertThat(objects).extracting(ObjectInfo::name).containsExactly(listed.split(" ", -1));
    }
}
