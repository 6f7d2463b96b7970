package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A goal that the user names runs in spite of a hit. */
class RerunsTest extends GoalFixture {
    @ParameterizedTest
    @ValueSource(strings = {"shout:all", "shop shout:all"})
    void itRunsAndReplacesItsResult(String name) throws IOException {
        FakeGoal goal = machine();
        goal.build();
        goal.also = () -> goal.machine.write("target/out/a.txt", "new");
        assertThat(goal.with("goals.rerun", name).build())
                .contains("runs, because goals.rerun names it")
                .doesNotContain("WARN");

        FakeGoal later = machine();
        assertThat(later.build()).contains("hit").doesNotContain("goals.rerun");
        assertThat(later.machine.path("target/out/a.txt")).hasContent("new");
    }

    @Test
    void otherGoalsHitAndANameThatFitsNoneIsAWarning() throws IOException {
        machine().build();
        FakeGoal goal = machine().with("goals.rerun", "shout:al,tests");
        assertThat(goal.build()).contains("all: hit");
        assertThat(goal.machine.log().warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("shout:al", "Write shout:all."),
                        warning -> assertThat(warning).contains("tests", "has reached no such goal"));
    }
}
