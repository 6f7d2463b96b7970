package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** To the goals that follow a hit, a file with other content is new, and one with the same content is not. */
class FileTimesTest extends TwoMachines {
    private static final FileTime LONG_AGO = FileTime.fromMillis(1_600_000_000_000L);

    @BeforeEach
    void storeTwoVersions() throws IOException {
        for (String version : List.of("A", "B")) {
            writer.write("out/Parser.java", version)
                    .write("out/Token.java", "same")
                    .set("checksumValue", version);
            Files.setLastModifiedTime(writer.path("out/Parser.java"), LONG_AGO);
            Files.setLastModifiedTime(writer.path("out/Token.java"), LONG_AGO);
            writer.store();
        }
        reader.set("checksumValue", "A");
    }

    private Instant timeOf(String name) throws IOException {
        return Files.getLastModifiedTime(reader.path(name)).toInstant();
    }

    @ParameterizedTest
    @ValueSource(strings = {"replace", "merge"})
    void goingBackToAnEarlierVersionDatesOnlyWhatDiffers(String mode) throws IOException {
        reader.set("restoreMode", mode).set("checksumValue", "B").load();
        Instant local = Instant.parse("2024-01-01T00:00:00Z");
        Files.setLastModifiedTime(reader.path("out/Token.java"), FileTime.from(local));
        Instant compiled = Instant.now().truncatedTo(ChronoUnit.MILLIS);

        reader.set("checksumValue", "A").load();

        assertThat(timeOf("out/Parser.java")).isAfterOrEqualTo(compiled);
        assertThat(timeOf("out/Token.java")).isEqualTo(local);
        reader.load();
        assertThat(reader.log().text()).contains("hit, up to date");
    }

    @Test
    void aFreshCheckoutGetsTheStoredTimes() throws IOException {
        reader.load();

        assertThat(timeOf("out/Parser.java")).isEqualTo(LONG_AGO.toInstant());
    }

    @Test
    void theFilesOfTheRestoreItselfAreNotTakenForThoseOfAnEarlierBuild() throws IOException {
        writer.write("target/web/app.js", "A").set("directories", "target/web").set("checksumValue", "web");
        Files.setLastModifiedTime(writer.path("target/web/app.js"), LONG_AGO);
        writer.store();
        Files.createDirectories(reader.path("target"));

        reader.set("directories", "target/web")
                .set("checksumValue", "web")
                .asTheOnlyGoal()
                .load();

        assertThat(timeOf("target/web/app.js")).isEqualTo(LONG_AGO.toInstant());
    }

    @Test
    void allIsNewWhereOnlyTheClassesOfAnEarlierBuildAreLeft() throws IOException {
        reader.write("target/classes/Parser.class", "B").inOneBuild().load();

        assertThat(timeOf("out/Parser.java")).isAfter(timeOf("target/classes/Parser.class"));
    }

    @Test
    void aWarmStartLooksOldSoThatTheWorkDoesNotPassOverIt() throws IOException {
        reader.write("out/Parser.java", "mine")
                .set("checksumValue", "C")
                .set("restoreStale", "true")
                .load();

        assertThat(reader.path("out/Parser.java")).hasContent("B");
        assertThat(timeOf("out/Parser.java")).isEqualTo(LONG_AGO.toInstant());
    }
}
