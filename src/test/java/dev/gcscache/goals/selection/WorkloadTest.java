package dev.gcscache.goals.selection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.results.Division;
import dev.gcscache.goals.results.Shard;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class WorkloadTest {

    private static List<Party> parties(String prefix, List<Integer> millis) {
        return IntStream.range(0, millis.size())
                .mapToObj(at -> new Party(new TreeSet<>(Set.of(prefix + at)), millis.get(at), false))
                .toList();
    }

    @Property(seed = "1", tries = 200)
    void eachClassHasOneShardAndNoneIsAheadByMoreThanAClass(
            @ForAll @Size(min = 1, max = 40) List<@IntRange(min = 1, max = 9000) Integer> millis,
            @ForAll @IntRange(min = 1, max = 9) int total) {
        Division division = new Workload(new Shard(1, total)).divide(parties("a", millis));

        assertThat(division.parts().stream().flatMap(part -> part.classes().stream()))
                .hasSize(millis.size())
                .doesNotHaveDuplicates();
        long mean = millis.stream().mapToLong(time -> time).sum() / total;
        assertThat(division.parts()).allSatisfy(part -> {
            assertThat(part.job()).isBetween(1, total);
            assertThat(part.millis()).isLessThanOrEqualTo(mean + Collections.max(millis));
        });
    }

    @Test
    void aLaterModuleEvensAnEarlierOneOut() {
        Workload workload = new Workload(new Shard(1, 2));
        List<Party> first = parties("a", List.of(9000));
        workload.follow(workload.divide(first), first);

        assertThat(workload.divide(parties("b", List.of(4000, 4000, 3000))).jobsByClass())
                .isEqualTo(Map.of("b0", 2, "b1", 2, "b2", 2));
    }

    @Test
    void aSmallModuleAmongManyStartsOneJvm() {
        Workload workload = new Workload(new Shard(1, 4));
        workload.expect(30);

        assertThat(workload.divide(parties("a", List.of(300, 200, 100))).parts())
                .hasSize(1);
    }

    @Test
    void whatAnotherShardHasDecidedStandsAndTheRestIsDivided() {
        Division agreed = new Division(List.of(new Division.Part(2, 1, List.of("a0"))));

        assertThat(new Workload(new Shard(1, 2)).follow(agreed, parties("a", List.of(900, 200, 100))))
                .isEqualTo(Map.of("a0", 2, "a1", 1, "a2", 2));
    }
}
