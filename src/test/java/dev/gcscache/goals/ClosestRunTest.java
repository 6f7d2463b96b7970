package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** A miss names the fewest changes that any known run allows. */
class ClosestRunTest extends GoalFixture {
    @Override
    TestStore.Type storeType() {
        return TestStore.Type.BUCKET;
    }

    /** Two sources, and a file that the goal is only seen to read. */
    private static FakeGoal with(FakeGoal goal, String a, String b, String seen) throws IOException {
        goal.machine.write("src/a.txt", a).write("src/b.txt", b).write("seen", seen);
        goal.also = () -> Files.readString(goal.machine.path("seen"));
        return goal;
    }

    @Test
    void anEarlierRunOfABranchMayBeCloserThanItsLatestAndCostsNoRequest() throws IOException {
        with(machine(), "1", "1", "1").build();
        with(machine(), "2", "2", "2").build();
        store.server().clearRequests();
        assertThat(with(machine(), "2", "3", "2").with("goals.readOnly", "true").build())
                .contains("miss, b.txt changed\n");
        int requests = store.server().requests().size();

        store.server().clearRequests();
        assertThat(with(machine(), "1", "3", "1").with("goals.readOnly", "true").build())
                .contains("miss, b.txt changed since the closest run on main");
        assertThat(store.server().requests()).hasSize(requests).hasSize(3);
        assertThat(with(machine(), "1", "1", "3").build()).contains("miss, seen changed since the closest run on main");
    }

    @Test
    void aDeveloperComparesWithTheCheckoutTheHomeAndTheBucket() throws IOException {
        with(machine(), "main", "main", "main").build();
        FakeGoal own = machine().ofADeveloper();
        with(own, "1", "1", "1").build();
        assertThat(with(own, "2", "2", "1").build()).contains("miss, a.txt changed, b.txt changed\n");
        assertThat(with(own, "main", "main", "3").build()).contains("miss, seen changed since the closest run on main");
        assertThat(with(own, "4", "1", "1").build())
                .contains("miss, a.txt changed since the closest run on this machine");
        assertThat(with(own, "5", "1", "1").build()).contains("miss, a.txt changed\n");
    }

    @Test
    void aPullRequestMayBeCloserToMainThanToItsOwnLastRun() throws IOException {
        with(machine(), "main", "main", "main").build();
        with(machine(), "1", "1", "1").with("branch", "pr/1").build();
        assertThat(with(machine(), "2", "main", "main")
                        .with("branch", "pr/1")
                        .with("fallbackBranches", "main")
                        .build())
                .contains("miss, a.txt changed since the closest run on main");
    }
}
