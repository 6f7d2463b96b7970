package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The command, its directory, the directories and the patterns tell versions of one checksum apart. */
class WorkIdentityTest extends VersionFixture {
    private static final String DEV = "echo dev > out/f";
    private static final String PROD = "echo prod > out/f";

    @BeforeEach
    void openABucket() {
        open(TestStore.Type.BUCKET);
    }

    private Workspace checkout(String command) throws IOException {
        return machine("v1").write("out/f", "").set("leftovers", "keep").set("cacheableCommand", command);
    }

    private Workspace wideCheckout() throws IOException {
        return checkout(DEV)
                .write("docs/f", "")
                .write("more/f", "")
                .write("web/out/f", "")
                .set("directories", "out", "docs")
                .set("excludes", "*.log");
    }

    static Stream<Arguments> changes() {
        return Stream.of(false, true)
                .flatMap(used -> Stream.of(
                        Arguments.of(used, "cacheableCommand", PROD, "the command changed"),
                        Arguments.of(used, "rootDir", "web", "rootDir changed"),
                        Arguments.of(used, "directories", "out", "directories changed"),
                        Arguments.of(used, "directories", "out,docs:more", "directories changed"),
                        Arguments.of(used, "directories", "out,docs,more", "the entry has no 'more'"),
                        Arguments.of(used, "includes", "f", "the entry was stored with other includes or excludes"),
                        Arguments.of(used, "excludes", "*.tmp", "the entry was stored with other includes or excludes"),
                        Arguments.of(used, "excludes", "", "the entry was stored with other includes or excludes")));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void aChangeIsAMissThatSaysSoAndThenBothHit(boolean used, String parameter, String values, String reason)
            throws IOException {
        Workspace first = wideCheckout();
        first.cached();
        assertThat(first.cached().hit()).isTrue();
        assertThat(first.log().text()).contains("up to date");
        Workspace changed = (used ? first : wideCheckout()).set(parameter, values.split(","));

        assertThat(changed.cached().hit()).isFalse();

        assertThat(changed.log().text()).contains("miss, " + reason + ";", "Running ");
        assertThat(changed.log().warnings()).isEmpty();
        assertThat(wideCheckout().cached().hit()).isTrue();
        assertThat(wideCheckout().set(parameter, values.split(",")).cached().hit())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"directories,'docs,./out/'", "rootDir,.", "compression,zstd"})
    void anotherSpellingOrCompressionIsNoChange(String parameter, String values) throws IOException {
        wideCheckout().cached();

        assertThat(wideCheckout().set(parameter, values.split(",")).cached().hit())
                .isTrue();
    }

    @Test
    void eachCommandGetsItsOwnResultBack() throws IOException {
        checkout(DEV).cached();
        Workspace used = checkout(PROD);
        used.cached();

        for (String mode : List.of("dev", "prod", "dev")) {
            assertThat(used.set("cacheableCommand", "echo " + mode + " > out/f")
                            .cached()
                            .hit())
                    .isTrue();
            assertThat(used.path("out/f")).hasContent(mode);
        }
    }

    @Test
    void neitherTheMetadataNorTheRecordHoldsTheCommand() throws IOException {
        Workspace build = checkout("PASSWORD=swordfish true");

        build.cached();

        assertThat(new String(store.get(METADATA), UTF_8))
                .contains("\"command\"")
                .doesNotContain("PASSWORD", "swordfish");
        try (Stream<Path> records = Files.list(build.home().resolve("records"))) {
            assertThat(records)
                    .singleElement()
                    .satisfies(file -> assertThat(file).content(UTF_8).doesNotContain("PASSWORD", "swordfish"));
        }
    }

    @ParameterizedTest
    @CsvSource({"cacheableCommand, true --pin 493817", "checksumValue, 493817"})
    void noQuickHashOfAPasswordIsStored(String parameter, String value) throws IOException {
        for (boolean hit : List.of(false, true)) {
            assertThat(checkout(DEV)
                            .variable("DB_PASSWORD", "493817")
                            .set(parameter, value)
                            .cached()
                            .hit())
                    .isEqualTo(hit);
        }

        assertThat(new String(store.get(METADATA), UTF_8))
                .doesNotContain("\"493817", Hashes.sha256(value.getBytes(UTF_8)).substring(0, 12));
    }

    @Test
    void aVersionThatAnOlderStoreLeftLeftoversInMissesOnce() throws IOException {
        checkout(DEV).cached();
        store.put(
                METADATA,
                new String(store.get(METADATA), UTF_8)
                        .replace("\"native\": false", "\"leftovers\": true")
                        .getBytes(UTF_8));

        Workspace next = machine("v1").set("cacheableCommand", DEV);
        assertThat(loaded(next)).isNull();
        assertThat(next.log().text()).contains("miss, its version holds leftovers");
        writer("v1").store();
        assertThat(loaded(next)).isEqualTo("v1");
    }

    /** {@code @} stands for the module's path, and {@code ^} for that of its parent. */
    @ParameterizedTest
    @CsvSource({
        "echo x > @/out/f,,true",
        "cd \"@\" && true -I@/include --prefix=@,,true",
        "true ^/tools @,.git,true",
        "true ^/tools @,pom.xml,true",
        // These paths are not in the checkout, so they may well lead to different things.
        "true ^/tools,,false",
        "true @-2,,false"
    })
    void theCheckoutsPathIsNoPartOfTheCommand(String command, String besideTheModule, boolean hit) throws IOException {
        List<Boolean> outcomes = new ArrayList<>();
        for (Workspace build : List.of(checkout(null), checkout(null))) {
            if (besideTheModule != null) {
                build.write("../" + besideTheModule, "");
            }
            String line = command.replace("^", build.module().getParent().toString())
                    .replace("@", build.module().toString());
            outcomes.add(build.set("cacheableCommand", line).cached().hit());
        }

        assertThat(outcomes).containsExactly(false, hit);
    }

    @ParameterizedTest
    @CsvSource({"command,command", ",command", "command,", "COMMAND,Command"})
    void aCommandThatEitherSideIgnoresDoesNotCount(String whenStored, String whenLoaded) throws IOException {
        Workspace used = checkout(DEV).set("checksumIgnores", whenStored);
        used.cached();

        for (Workspace build : List.of(checkout(PROD), used)) {
            assertThat(build.set("cacheableCommand", PROD)
                            .set("checksumIgnores", whenLoaded)
                            .cached()
                            .hit())
                    .isTrue();
            assertThat(build.path("out/f")).hasContent("dev");
        }
    }

    @Test
    void ignoringTheCommandLeavesTheRestInForce() throws IOException {
        wideCheckout().set("checksumIgnores", "command").cached();
        Workspace moved = wideCheckout().set("checksumIgnores", "command").set("rootDir", "web");

        assertThat(moved.cached().hit()).isFalse();
        assertThat(moved.log().text()).contains("miss, rootDir changed;");
    }

    @ParameterizedTest
    @CsvSource({"commands,commands", "rootDir,rootDir", "command patterns,patterns"})
    void nothingElseCanBeIgnored(String values, String refused) throws IOException {
        Workspace build = checkout(DEV).set("checksumIgnores", values.split(" "));

        assertThatThrownBy(build::cached)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("checksumIgnores '" + refused + "'", "Write command");
        assertThat(build.path("out/f")).isEmptyFile();
        assertThat(store.server().requests()).isEmpty();
    }

    @Test
    void anEntryThatRecordsNoCommandHits() throws IOException {
        Workspace used = writer("v1");
        used.store();

        for (Workspace build : List.of(checkout(DEV), used)) {
            assertThat(build.set("cacheableCommand", DEV).cached().hit()).isTrue();
            assertThat(build.path("out/f")).hasContent("v1");
        }
    }

    @Test
    void aLoadTakesTheLatestWhateverItsCommand() throws IOException {
        checkout(DEV).cached();
        checkout(PROD).cached();
        Workspace reader = checkout(DEV);

        assertThat(loaded(reader)).isEqualTo("prod\n");

        // The record of the load must not pass that result off as another command's.
        assertThat(reader.cached().hit()).isTrue();
        assertThat(reader.path("out/f")).hasContent("dev");
    }
}
