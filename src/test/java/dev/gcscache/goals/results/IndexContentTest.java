package dev.gcscache.goals.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Effect;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a branch's index keeps, and how it bounds itself. */
class IndexContentTest {
    private static final String LINUX = "linux-x64 17";
    private static final String MAC = "macos-arm64 21";

    private static BranchIndex.Item item(String execution, String machine, char digest, Duration age, byte[] held) {
        return new BranchIndex.Item(
                execution,
                machine,
                String.valueOf(digest).repeat(64),
                held.length,
                Instant.now().minus(age),
                RunHistory.NONE.with(Map.of("the goal", "0123456789ab"), "").toBytes(),
                held);
    }

    private static BranchIndex with(BranchIndex index, BranchIndex.Item... items) throws IOException {
        return BranchIndex.read(index.with(List.of(items), Set.of()));
    }

    @Test
    void eachKindOfMachineKeepsItsOwnLatestResult() throws IOException {
        BranchIndex index = with(BranchIndex.EMPTY, item("e", LINUX, 'a', Duration.ofHours(2), new byte[1]));
        index = with(index, item("e", MAC, 'b', Duration.ofHours(1), new byte[1]));

        assertThat(index.of("e", LINUX)).extracting(BranchIndex.Item::machine).containsExactly(LINUX, MAC);
        assertThat(index.of("e", "windows-x64 17"))
                .extracting(BranchIndex.Item::machine)
                .containsExactly(MAC, LINUX);
    }

    @Test
    void aUseLeavesTheHeldResultAndAReplacementTakesItFromEveryMachine() throws IOException {
        BranchIndex index = with(BranchIndex.EMPTY, item("e", LINUX, 'a', Duration.ZERO, new byte[] {1}));
        index = with(index, item("e", MAC, 'a', Duration.ZERO, new byte[] {2}));
        assertThat(index.of("e", MAC)).extracting(item -> item.held()[0]).containsExactly((byte) 1, (byte) 1);

        index = BranchIndex.read(
                index.with(List.of(item("e", MAC, 'a', Duration.ZERO, new byte[] {3})), Set.of("a".repeat(64))));
        assertThat(index.of("e", LINUX)).extracting(item -> item.held()[0]).containsExactly((byte) 3);
    }

    @Test
    void idleItemsGoAndOnlySoManyResultsAreHeld() throws IOException {
        List<BranchIndex.Item> items =
                new ArrayList<>(List.of(item("idle", LINUX, 'a', Duration.ofDays(31), new byte[1])));
        for (int number = 0; number < 500; number++) {
            items.add(item("e" + number, LINUX, 'a', Duration.ofMinutes(number), new byte[BranchIndex.TINY]));
        }
        byte[] bytes = BranchIndex.EMPTY.with(items, Set.of());
        BranchIndex index = BranchIndex.read(bytes);

        assertThat(bytes.length).isLessThan(6_500_000);
        assertThat(index.byExecution()).hasSize(500).doesNotContainKey("idle");
        assertThat(index.of("e0", LINUX).get(0).isHeld()).isTrue();
        assertThat(index.of("e499", LINUX).get(0).isHeld()).isFalse();
    }

    @Test
    void aHistoryKeepsEightRunsAndNoneThatDiffersInMuch() {
        RunHistory history = RunHistory.NONE;
        for (int run = 0; run < 10; run++) {
            history = RunHistory.read(history.with(Map.of("the goal", "1", "file " + run, "2"), "")
                    .toBytes());
        }
        assertThat(history.runs())
                .hasSize(8)
                .last()
                .isEqualTo(new RunHistory.Run(Map.of("the goal", "1", "file 2", "2"), ""));

        Map<String, String> large = Map.of("x".repeat(10_000), "1");
        assertThat(RunHistory.read(history.with(large, "").toBytes()).runs()).hasSize(1);
    }

    /** The sample was stored by the first release that had histories, and notes in the index. */
    @Test
    void aHistoryAndANoteOpenWhole() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/format-goal-1-history.index")) {
            BranchIndex index = BranchIndex.read(in.readAllBytes());
            BranchIndex.Item item = index.of("com.acme:shop shout", LINUX).get(0);

            assertThat(item.parts()).isEqualTo(Map.of("the goal", "1", "read vBUILD", "3"));
            assertThat(RunHistory.awaitsHit(item.note())).isTrue();
            assertThat(RunHistory.read(item.note()).runs())
                    .containsExactly(
                            new RunHistory.Run(item.parts(), "poms checkout"),
                            new RunHistory.Run(Map.of("the goal", "1", "file a.txt", "2"), ""));
            assertThat(index.runs("b".repeat(64))).containsExactly(Set.of("read vBUILD"));
        }
    }

    /** The samples were stored by the first release that had shards, a list of digests, and goals that replace the pom. */
    @Test
    void theDigestsTheLatestBatchAndAShardsResultOpenWhole() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/format-goal-1-digests.index");
                InputStream result = getClass().getResourceAsStream("/format-goal-1-shard.result")) {
            BranchIndex index = BranchIndex.read(in.readAllBytes());
            ResultHeader header = ResultHeader.read(result, "sample");

            assertThat(Stream.of("1", "e", "2").map(digit -> index.digests().has(digit.repeat(64))))
                    .containsExactly(true, true, false);
            assertThat(index.find("classes com.acme:shop test", "c".repeat(64))).isPresent();
            assertThat(header.job()).isEqualTo("shard 2/4");
            assertThat(header.work().effects())
                    .containsExactly(new Effect("", Effect.Kind.POM, "target/reduced.xml", Map.of()));
        }
    }

    @Test
    void theOldestDigestsGo() {
        List<String> digests =
                IntStream.range(0, 40_000).mapToObj("%08x"::formatted).toList();
        KnownDigests known = new KnownDigests(
                new KnownDigests(new KnownDigests(new byte[0]).with(digests)).with(List.of("ffffffff")));

        assertThat(Stream.of("ffffffff", digests.get(32_766), digests.get(32_767))
                        .map(known::has))
                .containsExactly(true, true, false);
    }

    /** The samples were stored by the first release that had dates and withdrawals. */
    @Test
    void aWithdrawalAndADatedResultOpenWhole() throws IOException {
        try (InputStream index = getClass().getResourceAsStream("/format-goal-1-withdrawal.index");
                InputStream result = getClass().getResourceAsStream("/format-goal-1-dated.result")) {
            assertThat(BranchIndex.read(index.readAllBytes()).withdrawn("a".repeat(64)))
                    .contains(Instant.parse("2027-01-02T00:00:00Z"));
            assertThat(ResultHeader.read(result, "sample").made()).isEqualTo("2027-01-01T00:00:00Z");
        }
    }

    /** The sample was stored by the first release that had this cache. */
    @Test
    void anIndexOfFormatOneOpensWhole() throws IOException {
        try (InputStream index = getClass().getResourceAsStream("/format-goal-1.index");
                InputStream result = getClass().getResourceAsStream("/format-goal-1.result")) {
            BranchIndex.Item item = BranchIndex.read(index.readAllBytes())
                    .find("com.acme:shop shout", "a".repeat(64))
                    .orElseThrow();

            assertThat(item.machine()).isEqualTo(LINUX);
            assertThat(item.parts()).containsExactly(Map.entry("the goal", "0123456789ab"));
            assertThat(item.held()).isEqualTo(result.readAllBytes());
        }
    }
}
