package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.machine.IoSupplier;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A result that is stored in each build and never hits is told apart from ordinary commits. Each build of CI has a new machine. */
class RestlessInputsTest extends GoalFixture {
    private static final String WARNING = "it is stored in each build and never hits";

    private interface Change {
        void apply(FakeGoal goal, String value) throws IOException;
    }

    private static void setVariable(FakeGoal goal, String value) {
        goal.machine.variable("BUILD", value);
        goal.also = () -> System.getenv("BUILD");
    }

    /** As a goal without a rule would. */
    private static void generate(FakeGoal goal, String value) {
        goal.before = () -> goal.machine.write("target/stamp", value);
        goal.also = () -> Files.readString(goal.machine.path("target/stamp"));
    }

    /** A build for each letter. Returns a letter for each: w for the warning, h for a hit, and a dot for another miss. */
    private String builds(String values, IoSupplier<FakeGoal> machines, Change change) throws IOException {
        StringBuilder outcomes = new StringBuilder();
        for (String value : values.split("", 0)) {
            FakeGoal goal = machines.get();
            change.apply(goal, value);
            String log = goal.build();
            outcomes.append(log.contains(WARNING) ? 'w' : log.contains("all: hit") ? 'h' : '.');
        }
        return outcomes.toString();
    }

    private String fourthWarning(Change change) throws IOException {
        assertThat(builds("123", this::machine, change)).isEqualTo("...");
        FakeGoal fourth = machine();
        change.apply(fourth, "4");
        fourth.build();
        return String.join("\n", fourth.machine.log().warnings());
    }

    @Test
    void aVariableIsNamedThoughEachCommitChangesASourceToo() throws IOException {
        assertThat(fourthWarning((goal, value) -> {
                    setVariable(goal, value);
                    goal.machine.write("src/a.txt", value);
                }))
                .contains("each build has changed the variable BUILD.", "under ignoreVariables");
        assertThat(builds("56", this::machine, (goal, value) -> {
                    setVariable(goal, value);
                    goal.rule += ", \"ignoreVariables\": \"BUILD\"";
                }))
                .isEqualTo(".h");
    }

    @Test
    void aParameterIsNamed() throws IOException {
        assertThat(fourthWarning((goal, value) -> goal.set("stamp", GoalHost.Kind.VALUE, value)))
                .contains("each build has changed stamp.", "name the parameter under ignore");
    }

    @Test
    void aGeneratedFileIsNamedIfTheSourcesAreTheSame() throws IOException {
        assertThat(fourthWarning((goal, value) -> {
                    generate(goal, value);
                    goal.machine.write("README.md", value);
                }))
                .contains("each build has changed stamp.", "name its path under ignore");
        assertThat(builds("56", this::machine, (goal, value) -> {
                    generate(goal, value);
                    goal.rule += ", \"ignore\": \"target/stamp\"";
                }))
                .isEqualTo(".h");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a source", "what is generated from one", "the pom", "the choice of tests"})
    void editsAreNoCause(String edited) throws IOException {
        assertThat(builds("12345", this::machine, (goal, value) -> {
                    switch (edited) {
                        case "a source" -> goal.machine.write("src/a.txt", value);
                        case "the pom" ->
                            goal.set("size", GoalHost.Kind.VALUE, value).machine.write("pom.xml", value);
                        case "the choice of tests" -> goal.set("test", GoalHost.Kind.VALUE, value);
                        default -> {
                            generate(goal, value);
                            goal.machine.write("api/spec.yaml", value);
                        }
                    }
                }))
                .isEqualTo(".....");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHitEndsTheRow(boolean onCi) throws IOException {
        FakeGoal laptop = machine().ofADeveloper();
        assertThat(builds("12334567", () -> onCi ? machine() : laptop, RestlessInputsTest::setVariable))
                .isEqualTo("...h..ww");
    }

    @Test
    void theJobsOfAMatrixAreNoCause() throws IOException {
        AtomicInteger commit = new AtomicInteger();
        assertThat(builds("abcabca", this::machine, (goal, value) -> {
                    setVariable(goal, value);
                    goal.machine.write("src/a.txt", "commit " + commit.getAndIncrement() / 3);
                }))
                .isEqualTo(".......");
    }
}
