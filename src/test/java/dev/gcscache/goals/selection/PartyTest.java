package dev.gcscache.goals.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartyTest {
    private static final Set<String> NAMES = Set.of("a.ATest", "a.BTest", "a.NewTest");

    private static List<Party> parties(String obstacle, boolean areIndependent) {
        BitSet none = new BitSet();
        Group group = new Group(
                List.of(new Group.TestClass("a.ATest", 190, 1, 0), new Group.TestClass("a.BTest", 390, 1, 0)),
                "a Spring context",
                obstacle,
                none,
                none,
                none,
                List.of(),
                none);
        Recorded both = new Recorded(group, Batch.ofObstacle(Map.of(), ""));
        return Party.of(NAMES, Map.of("a.ATest", both, "a.BTest", both), false, areIndependent);
    }

    @Test
    void aGroupStaysTogetherAndANewClassCountsAsAnAverageOne() {
        assertThat(parties("", false))
                .map(party -> party.names() + " " + party.millis())
                .containsExactly("[a.ATest, a.BTest] 600", "[a.NewTest] 300");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BTest started git   | false | a.ATest a.BTest
            BTest started git   | true  | a.BTest
            BTest failed before | false | ''
            """)
    void onlyWhatCannotBeStoredIsLeftToTheLastJob(String obstacle, boolean areIndependent, String left) {
        assertThat(parties(obstacle, areIndependent).stream()
                        .filter(Party::isForLastJob)
                        .flatMap(party -> party.names().stream())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(left);
    }
}
