package dev.gcscache.goals.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchListTest {

    private static final BatchList TWO = new BatchList(List.of("later", "earlier"));

    /** The sample was stored by the first release that had batches. */
    @Test
    void aListOfFormatOneOpensWhole() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/format-goal-1.batches")) {
            assertThat(BatchList.read(in.readAllBytes())).isEqualTo(TWO);
        }
    }

    @Test
    void aDamagedListIsEmpty() {
        assertThat(BatchList.read(TWO.toBytes())).isEqualTo(TWO);
        assertThat(BatchList.read(Arrays.copyOf(TWO.toBytes(), 20))).isEqualTo(BatchList.NONE);
    }

    @Test
    void theLatestComesFirstAndTheOutdatedAndTheOldestGo() {
        assertThat(TWO.with(List.of("new"), "later"::equals).ids()).containsExactly("new", "earlier");
        BatchList list = TWO;
        for (int id = 0; id < 255; id++) {
            list = list.with(List.of("id" + id), other -> false);
        }
        assertThat(list.ids()).hasSize(256).startsWith("id254").endsWith("later");
    }

    @Test
    void aShardLeavesAListThatHasAllItsSiblings() {
        assertThat(TWO.with(List.of("earlier", "later"), other -> true)).isEqualTo(TWO);
    }

    @Test
    void aDivisionOfFormatOneOpensWhole() throws IOException {
        Division division = new Division(List.of(
                new Division.Part(Division.LAST_JOB, 10, List.of("a.ATest")),
                new Division.Part(2, 1500, List.of("a.BTest", "a.CTest"))));
        try (InputStream in = getClass().getResourceAsStream("/format-goal-1.shards")) {
            assertThat(Division.read(in.readAllBytes())).contains(division);
        }
        assertThat(Division.read(division.toBytes())).contains(division);
        assertThat(Division.read(Arrays.copyOf(division.toBytes(), 20))).isEmpty();
    }

    @Test
    void listCountsABatchAsAResultAndPruneTakesItsListToo(@TempDir Path root) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.BUCKET, root)) {
            String folder = Coordinates.goalResults("shop", "topic");
            store.put(folder + "a".repeat(64), new byte[100]);
            store.put(folder + BatchList.nameOf("b".repeat(64)), TWO.toBytes());
            Workspace keeper = store.machine().set("cacheName").set("branch");

            keeper.goals().list();
            assertThat(keeper.log().text())
                    .containsPattern("topic +goals +- +" + (100 + TWO.toBytes().length) + " B .* 1 result\\b");
            keeper.set("olderThan", "14d").goals().prune();
            assertThat(store.names()).hasSize(2);
            store.backdate("goals", Duration.ofDays(30));
            keeper.goals().prune();
            assertThat(store.names()).isEmpty();
        }
    }
}
