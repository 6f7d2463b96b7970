package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.agent.Event;
import dev.gcscache.fake.Accounts;
import dev.gcscache.testing.TestStore;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a shard refuses, and what it leaves to other jobs. The division of real classes is in a scenario. */
class ShardsTest extends GoalFixture {

    @Override
    TestStore.Type storeType() {
        return TestStore.Type.BUCKET;
    }

    private FakeGoal shard(String value, String... events) throws IOException {
        return tests(events).with("branch", "topic").with("shard", value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shard             | 5/4    | shard is '5/4', which names no job
            shard             | 0/4    | from 1 to the total
            shard             | 2      | as in 2/4
            shard             | 1/257  | at most 256
            shard             | auto   | none of CI_NODE_INDEX, CIRCLE_NODE_INDEX, BUILDKITE_PARALLEL_JOB is set
            goals             | off    | Set goals=on
            goals             | verify | needs a whole run
            bucketUrl         | ''     | Set bucketUrl
            readOnly          | true   | it does not write to the bucket
            goals.testClasses | off    | Set it to on
            branch            | main   | Set goals.testClasses=on in the shards and in the last job. Then no whole run judges
            """)
    void aShardWhoseWorkWouldBeLostIsRefused(String setting, String value, String message) throws IOException {
        FakeGoal goal = shard("2/4").with(setting, value);

        assertThatThrownBy(goal::build).isInstanceOf(ConfigException.class).hasMessageContaining(message);
        assertThat(goal.runs).isZero();
    }

    @Test
    void soIsOneThatTheBucketDoesNotLetWrite() throws IOException {
        shard("1/4").build();
        store.bucket().deny(Accounts.ANONYMOUS, "storage.objects.create");
        FakeGoal goal = shard("1/4");

        assertThatThrownBy(goal::build).hasMessageContaining("This job is shard 1/4, but it cannot write");
        assertThat(goal.runs).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "CI_NODE_INDEX, CI_NODE_TOTAL, 2",
        "CIRCLE_NODE_INDEX, CIRCLE_NODE_TOTAL, 1",
        "BUILDKITE_PARALLEL_JOB, BUILDKITE_PARALLEL_JOB_COUNT, 1"
    })
    void eachServiceCountsItsOwnWay(String index, String total, String second) throws IOException {
        FakeGoal goal = shard("auto").with("branch", "main").with("goals.testClasses", "on");
        goal.machine.variable(index, second).variable(total, "4");

        assertThat(goal.build()).contains("shard 2/4 ran 0 of 1 test classes; other shards have 1");
    }

    @Test
    void oneShardRunsAUnitAndTheLastJobHits() throws IOException {
        List<FakeGoal> jobs = List.of(shard("2/2"), shard("1/2"), shard("1/2"), tests().with("branch", "topic"));
        for (FakeGoal job : jobs) {
            job.build();
        }

        assertThat(jobs).map(job -> job.runs).containsExactly(0, 1, 0, 0);
    }

    @Test
    void aUnitThatCannotBeStoredIsLeftToTheLastJobOnceThatIsKnown() throws IOException {
        String program = Event.PROGRAM + "-git";
        assertThat(shard("1/2", program).build()).contains("not stored, because it started git");

        FakeGoal later = shard("1/2", program);
        later.machine.write("src/b.txt", "the next commit");
        assertThat(later.build()).contains("the last job has 1 that cannot be stored");
        assertThat(later.runs).isZero();
    }

    @Test
    void soAreTestsThatAreNotCached() throws IOException {
        FakeGoal goal = shard("1/2");
        goal.rule += ", \"cache\": false";

        assertThat(goal.build()).contains("left to the last job, because a rule turns it off");
        assertThat(goal.runs).isZero();
    }
}
