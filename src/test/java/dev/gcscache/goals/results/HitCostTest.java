package dev.gcscache.goals.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.files.FileTotals;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HitCostTest {
    private static ResultHeader result(long files, long megabytes, long seconds) {
        WorkDone work = new WorkDone(Map.of(), false, Duration.ofSeconds(seconds), List.of());
        return new ResultHeader(
                "",
                Instant.EPOCH,
                work,
                List.of(),
                "",
                List.of(),
                new FileTotals(files, megabytes * 1_000_000),
                files,
                "");
    }

    @ParameterizedTest
    @CsvSource({
        "5, 1, 0, 0, true",
        "1, 1000, 0, 2, false",
        "1, 1000, 1000, 10, false",
        "1, 1000, 1000, 60, true",
        "100000, 1, 0, 3, false",
        "54000, 177, 40, 10, true"
    })
    void sizesTellWhetherAHitPays(long files, long megabytes, long download, long seconds, boolean pays) {
        assertThat(HitCost.objection(result(files, megabytes, seconds), download * 1_000_000)
                        .isEmpty())
                .isEqualTo(pays);
    }

    @ParameterizedTest
    @CsvSource({"4, 0, true", "9, 10, true", "11, 10, false"})
    void aDownloadEndsWhenItHasTakenLongerThanTheGoal(long elapsed, long work, boolean goesOn) {
        assertThat(catchThrowable(() -> HitCost.checkDownload(result(1, 100, work), Duration.ofSeconds(elapsed)))
                        == null)
                .isEqualTo(goesOn);
    }
}
