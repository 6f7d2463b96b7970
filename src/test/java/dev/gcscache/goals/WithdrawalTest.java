package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A result that a later run has contradicted hits nowhere again. */
class WithdrawalTest extends GoalFixture {
    private static final String WITHDRAWN = "miss, its result was withdrawn";

    @Override
    TestStore.Type storeType() {
        return TestStore.Type.BUCKET;
    }

    private FakeGoal pullRequest() throws IOException {
        return machine().with("branch", "pr/7").with("fallbackBranches", "main");
    }

    private static void contradict(FakeGoal goal, String mode, boolean fails) {
        goal.also = () -> {
            if (fails) {
                throw new IOException("broken");
            }
            goal.machine.write("target/out/a.txt", "other");
        };
        assertThatThrownBy(goal.with("goals", mode)::build).hasMessageContaining(fails ? "broken" : "a.txt differs");
        goal.with("goals", "on").also = () -> {};
    }

    @ParameterizedTest
    @CsvSource({"verify, true", "verify, false", "refresh, true"})
    void neitherTheBucketNorARecordNorAHomeServesIt(String mode, boolean fails) throws IOException {
        FakeGoal maker = machine();
        maker.build();
        FakeGoal developer = machine().ofADeveloper();
        assertThat(developer.build()).contains("hit");

        contradict(machine(), mode, fails);

        assertThat(store.names()).singleElement().asString().endsWith("/index");
        assertThat(machine().with("goals.readOnly", "true").build()).contains(WITHDRAWN);
        assertThat(developer.build()).contains(WITHDRAWN);
        assertThat(maker.build()).contains(WITHDRAWN, "stored 1");
        assertThat(machine().build()).contains("hit");
    }

    @Test
    void aBranchWithdrawsForItselfWhatLiesOnMain() throws IOException {
        machine().build();
        contradict(pullRequest(), "verify", true);

        assertThat(pullRequest().build()).contains(WITHDRAWN, "stored 1");
        assertThat(pullRequest().build()).contains("from pr/7");
        assertThat(machine().build()).contains("from main");
    }

    @ParameterizedTest
    @CsvSource({"true, refresh", "false, verify"})
    void aDeveloperWithdrawsForTheMachine(boolean ownResult, String mode) throws IOException {
        FakeGoal developer = machine().ofADeveloper();
        (ownResult ? developer : machine()).build();
        Map<String, Object> before = store.versions();
        contradict(developer, mode, true);

        assertThat(developer.build()).contains(WITHDRAWN, "kept 1");
        assertThat(developer.build()).contains("hit");
        assertThat(store.versions()).isEqualTo(before);
    }

    @Test
    void aBuildThatRacesDoesNotBringTheIndexsCopyBack() throws IOException {
        machine().build();
        FakeGoal racing = machine();
        racing.machine.write("src/a.txt", "b");
        racing.also = () -> contradict(machine(), "refresh", true);
        racing.build();

        assertThat(machine().build()).contains("miss");
    }
}
