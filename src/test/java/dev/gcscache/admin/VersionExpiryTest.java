package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.testing.OlderReader;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code list}, {@code prune} and a lifecycle rule take the versions of an entry one by one. */
class VersionExpiryTest extends UpkeepFixture {
    private static final String METADATA = "shop/metadata/main/deps.json";
    private static final List<String> CHECKSUMS = List.of("A", "B", "C");
    private static final int SIZE = 100_000;

    /** Stores A, B and C, and uses them in the given order, 30, 20 and 10 days ago. */
    private void storeAndUse(TestStore.Type type, String order) throws IOException {
        open(type);
        for (String checksum : CHECKSUMS) {
            Workspace writer = machine("main", "deps").set("checksumValue", checksum);
            Files.write(writer.path("out/a"), content(checksum));
            writer.store();
        }
        backdate("", Duration.ofDays(10));
        for (String checksum : order.split("")) {
            assertThat(store.machine().set("checksumValue", checksum).load().hit())
                    .isTrue();
            backdate("", Duration.ofDays(10));
        }
    }

    private static byte[] content(String checksum) {
        return Trees.noise(SIZE, checksum.charAt(0));
    }

    /** The checksums that hit. The loads do not count as use. */
    private String hits() throws IOException {
        StringBuilder hits = new StringBuilder();
        for (String checksum : CHECKSUMS) {
            Workspace reader = store.machine().set("checksumValue", checksum).set("readOnly", "true");
            if (reader.load().hit()) {
                assertThat(reader.path("out/a")).hasBinaryContent(content(checksum));
                hits.append(checksum);
            }
            assertThat(reader.log().warnings()).isEmpty();
        }
        return hits.toString();
    }

    private String shownToOlderReaders() throws IOException {
        return OlderReader.checksumIn(store::find, "shop", "main/deps").orElse("");
    }

    /** Each version's checksum, idle days and problem. */
    private List<String> listed() throws Exception {
        List<String> versions = new ArrayList<>();
        for (JsonNode version : listJson().at("/entries/0/versions")) {
            versions.add((version.path("checksum").asText() + " " + idleDays(version) + " "
                            + version.path("problem").asText(""))
                    .strip());
        }
        return versions;
    }

    private static long idleDays(JsonNode json) {
        return Duration.between(Instant.parse(json.path("lastUsed").asText()), Instant.now())
                .toDays();
    }

    /** Does what a Delete rule with {@code daysSinceCustomTime} does. */
    private void applyLifecycleRule(int days) throws IOException {
        for (String name : store.names()) {
            Instant time = store.bucket().object(name).customTime();
            if (time != null && time.plus(Duration.ofDays(days)).isBefore(Instant.now())) {
                store.remove(name);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void listShowsEachVersionTheLatestFirst(TestStore.Type type) throws Exception {
        storeAndUse(type, "BCA");
        store.remove(store.archives("main").get(1));

        assertThat(list().stream()
                        .map(line -> line.replaceAll("\\d{4}-\\S+ \\S+", "T")
                                .replaceAll("\\.\\d kB", " kB")
                                .replaceAll("(\\d)0\\d kB", "$100 kB")
                                .replaceAll(" +", " ")
                                .replaceAll(" in .*", "")))
                .containsExactly(
                        "BRANCH CACHE CHECKSUM SIZE FILES MADE (UTC) LAST USED (UTC)",
                        "main deps C 200 kB 2 T T",
                        "main deps B 0 B 2 T T expired",
                        "main deps A 100 kB 2 T T",
                        "Total: 1 entry with 3 versions, 300 kB for app shop");
        assertThat(listed()).containsExactly("C 20", "B 30 expired", "A 10");
        JsonNode entry = listJson().at("/entries/0");
        assertThat(entry.path("checksum").asText()).isEqualTo("C");
        assertThat(idleDays(entry)).isEqualTo(10);
        assertThat(entry.path("size").asLong())
                .isEqualTo(size("shop/"))
                .isEqualTo(entry.path("versions").findValues("size").stream()
                        .mapToLong(JsonNode::asLong)
                        .sum());
    }

    /** The latest takes twice its size, because of the copy under the classic name. */
    static Stream<Arguments> limits() {
        return Stream.of(TestStore.Type.values())
                .flatMap(type -> Stream.of(
                        Arguments.of(type, "ABC", "olderThan", "25d", "BC"),
                        Arguments.of(type, "BAC", "olderThan", "15d", "C"),
                        Arguments.of(type, "CAB", "olderThan", "25d", "AB"),
                        Arguments.of(type, "CBA", "olderThan", "15d", "A"),
                        Arguments.of(type, "ABC", "olderThan", "5d", ""),
                        Arguments.of(type, "ABC", "maxTotalSize", "410000", "ABC"),
                        Arguments.of(type, "BAC", "maxTotalSize", "390000", "AC"),
                        Arguments.of(type, "CAB", "maxTotalSize", "310000", "AB"),
                        Arguments.of(type, "CBA", "maxTotalSize", "290000", "A"),
                        Arguments.of(type, "CBA", "maxTotalSize", "190000", "")));
    }

    @ParameterizedTest
    @MethodSource("limits")
    void pruneDeletesTheLeastRecentlyUsedVersions(
            TestStore.Type type, String order, String limit, String value, String kept) throws IOException {
        storeAndUse(type, order);
        Map<String, Object> before = store.versions();
        keeper.set(limit, value).set("dryRun", "true");
        List<String> foreseen = prune();
        assertThat(store.versions()).isEqualTo(before);
        keeper.set("dryRun");

        List<String> lines = prune();

        assertThat(lines)
                .hasSameSizeAs(foreseen)
                .filteredOn(line -> line.matches("Deleting version [ABC] of main/deps .*"))
                .hasSize(kept.isEmpty() ? 0 : 3 - kept.length());
        assertThat(hits()).isEqualTo(kept);
        assertThat(names("/version-")).hasSize(kept.length());
        assertThat(shownToOlderReaders()).isEqualTo(kept.substring(Math.max(0, kept.length() - 1)));
        if (limit.equals("maxTotalSize")) {
            assertThat(size("shop/")).isLessThanOrEqualTo(Long.parseLong(value));
        }
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,ABC,C", "FOLDER,ABC,C", "BUCKET,CBA,A", "FOLDER,CBA,A"})
    void pruningIsNoUseOfTheVersionThatStays(TestStore.Type type, String order, String kept) throws Exception {
        storeAndUse(type, order);
        keeper.set("olderThan", "15d");
        prune();

        assertThat(listed()).containsExactly(kept + " 10");
        keeper.set("olderThan", "5d");
        prune();
        assertThat(store.names()).isEmpty();
    }

    @Test
    void aHitWithAnotherAclIsAUseOfItsOwnVersionAlone() throws Exception {
        storeAndUse(TestStore.Type.BUCKET, "CBA");

        store.machine()
                .set("checksumValue", "B")
                .set("predefinedAcl", "private")
                .load();

        assertThat(listed()).containsExactly("C 30", "B 0", "A 10");
    }

    @Test
    void pruneSparesVersionsRatherThanChangeTheAcl() throws IOException {
        storeAndUse(TestStore.Type.BUCKET, "ABC");
        Map<String, Object> before = store.versions();
        keeper.set("olderThan", "25d").set("predefinedAcl", "publicRead");

        prune();

        assertThat(keeper.log().warnings())
                .singleElement()
                .asString()
                .contains("Sparing main/deps", "Remove predefinedAcl");
        assertThat(store.versions()).isEqualTo(before);
    }

    @ParameterizedTest
    @EnumSource
    void pruneClearsTheVersionsThatAnOlderToolHasStoredOver(TestStore.Type type) throws IOException {
        storeAndUse(type, "ABC");
        putForeign("main/deps", true, "out.tar.gz");
        keeper.set("olderThan", "90d");

        assertThat(prune()).singleElement().asString().contains("3 abandoned objects");
        assertThat(names("shop/")).containsExactly("shop/content/main/deps/out.tar.gz", METADATA);
    }

    @ParameterizedTest
    @CsvSource({"ABC,25,BC", "BAC,15,C", "CAB,25,AB", "CBA,15,A"})
    void theLifecycleRuleExpiresVersionsOneByOne(String order, int days, String kept) throws IOException {
        storeAndUse(TestStore.Type.BUCKET, order);
        // Backdating writes the metadata without a custom time, and this hit gives it one again.
        store.machine().set("checksumValue", order.substring(2)).load();

        applyLifecycleRule(days);

        assertThat(hits()).isEqualTo(kept);
        assertThat(names("/version-")).hasSize(kept.length());
        assertThat(shownToOlderReaders()).isEqualTo("C");

        store.names().forEach(name -> store.bucket().backdate(name, Duration.ofDays(days + 1L)));
        applyLifecycleRule(days);
        assertThat(store.names()).isEmpty();
    }

    @Test
    void aVersionThatHasExpiredNeverBecomesTheLatest() throws Exception {
        storeAndUse(TestStore.Type.BUCKET, "CBA");
        store.remove(store.archives("main").get(1));
        keeper.set("olderThan", "25d");

        prune();

        assertThat(listed()).containsExactly("A 10");
        assertThat(shownToOlderReaders()).isEqualTo("A");
    }
}
