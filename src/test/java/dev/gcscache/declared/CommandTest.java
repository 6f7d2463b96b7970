package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(OS.WINDOWS)
class CommandTest {
    private Workspace machine;

    @BeforeEach
    void open(@TempDir Path temp) throws IOException {
        machine = new Workspace(temp).set("directories", "out").set("checksumValue", "1");
    }

    @Test
    void theShellGetsTheSecretAndNeitherTheLogNorTheStoreDoes() throws IOException {
        machine.variable("DEPLOY_TOKEN", "marlin-7")
                .set("cacheableCommand", "set -x; NPM_TOKEN=swordfish; mkdir out; echo $NPM_TOKEN marlin-7 | tee seen")
                .cached();

        assertThat(machine.path("seen")).hasContent("swordfish marlin-7");
        assertThat(machine.log().text())
                .contains("Running set -x; NPM_TOKEN=***; mkdir out; echo $NPM_TOKEN *** | tee seen", "*** ***")
                .doesNotContain("swordfish", "marlin-7");
        assertNothingStoredHolds("swordfish", "marlin-7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1 marlin-0123456789", "https://ann:marlin@example.com"})
    void aSecretChecksumValueCountsAndIsNeitherLoggedNorStored(String value) throws IOException {
        machine.variable("DEPLOY_TOKEN", "marlin-0123456789").set("cacheableCommand", "mkdir -p out; printf x >> runs");

        for (String each : List.of(value, value, value + "/2")) {
            machine.set("checksumValue", each).cached();
            assertThat(machine.log().text()).doesNotContain("marlin");
        }

        assertThat(machine.path("runs")).hasContent("xx");
        assertNothingStoredHolds("marlin");
    }

    private void assertNothingStoredHolds(String... secrets) throws IOException {
        try (Stream<Path> files = Files.walk(machine.home())) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(file).content().doesNotContain(secrets));
        }
    }

    @Test
    void aFailureDoesNotQuoteTheSecret() {
        machine.set("cacheableCommand", "false --token swordfish");

        assertThatThrownBy(machine::cached).hasMessageContaining("false --token ***. Its output");
    }

    @Test
    void aCommandThatIsQuotedAsAWholeIsToldSo() {
        machine.set("cacheableCommand", "\"mkdir out\"");

        assertThatThrownBy(machine::cached).hasMessageContaining("write it without them");
    }
}
