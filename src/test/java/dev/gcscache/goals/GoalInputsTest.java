package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ParameterText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes into the key of a goal, and what keeps a goal out of the cache. */
class GoalInputsTest extends GoalFixture {

    @Test
    void aParameterThatTheRuleDoesNotKnowCountsByItsText() throws IOException {
        FakeGoal goal = machine();
        goal.set("templates", GoalHost.Kind.PATH, goal.machine.path("one").toString())
                .build();
        FakeGoal other = machine();

        assertThat(other.set(
                                "templates",
                                GoalHost.Kind.PATH,
                                other.machine.path("one").toString())
                        .build())
                .contains("hit");
        assertThat(other.set(
                                "templates",
                                GoalHost.Kind.PATH,
                                other.machine.path("two").toString())
                        .build())
                .contains("miss, templates changed");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theModelAndTheCommandLineCountUnlessTheRuleSaysWhichPartsDo(boolean says) throws IOException {
        FakeGoal goal = machine();
        goal.rule += says ? ", \"values\": \"${project.name}\"" : "";
        goal.build();
        goal.properties.putAll(Map.of("skipTests", "true", "build.number", "2"));
        assertThat(goal.build()).contains("hit");

        goal.model = "another";
        assertThat(goal.build()).contains(says ? "hit" : "miss, the project's model changed");
        goal.properties.put("flavour", "mint");
        assertThat(goal.build()).contains(says ? "hit" : "miss, the property flavour is new");
        assertThat(goal.set("resources", GoalHost.Kind.OBJECT).build())
                .contains(says ? "the project's model is new" : "hit");
    }

    @Test
    void allReasonsAreToldAtOnce() throws IOException {
        FakeGoal goal = machine();
        goal.rule += ", \"unless\": [{\"value\": \"from\", \"has\": \"src\", \"because\": \"it reads the clock\"}]";

        assertThat(goal.set("to", GoalHost.Kind.PATH, root.resolve("out").toString())
                        .build())
                .contains("not cached, because it reads the clock.", "not cached, also because its output ");
    }

    @Test
    void aGoalThatCannotBeDescribedRuns() throws IOException {
        FakeGoal goal = machine();
        goal.dependencies.add(null);

        assertThat(goal.build())
                .contains("not cached, because its inputs are not known: java.lang.NullPointerException");
        assertThat(goal.runs).isOne();
    }

    @Test
    void aSkippedGoalRunsAndIsNotStored() throws IOException {
        FakeGoal goal = machine().set("skip", GoalHost.Kind.VALUE, "true");
        goal.build();
        assertThat(goal.runs).isOne();
        assertThat(store.names()).isEmpty();
    }

    @Test
    void eachFileOfAListWithCommasCounts() throws IOException {
        FakeGoal goal = machine();
        goal.set("filters", GoalHost.Kind.VALUE, "a.xml, " + goal.machine.path("b.xml"));
        goal.rule = "\"inputs\": [\"from\", \"filters\"], \"outputs\": \"to\"";
        goal.machine.write("a.xml", "one").write("b.xml", "one");
        goal.build();

        goal.machine.write("a.xml", "two").write("b.xml", "two");
        assertThat(goal.build()).contains("miss, a.xml changed", "b.xml changed");
    }

    @ParameterizedTest
    @CsvSource({
        "build.properties, false, true",
        "build.properties, true, false",
        "META-INF/additional-spring-configuration-metadata.json, false, false"
    })
    void aCopiedResourceCountsIfAProcessorReadsItOrItIsMetadata(String resource, boolean reads, boolean hits)
            throws IOException {
        FakeGoal goal = machine();
        goal.rule += ", \"environment\": \"javac\", \"compileClassPath\": \"./target/classes\"";
        goal.parameters.put(
                "annotationProcessorPaths",
                new GoalHost.Parameter(GoalHost.Kind.VALUE, List.of(new ParameterText("/path/artifactId", "any"))));
        Path file = goal.machine.write("target/classes/" + resource, "one").path("target/classes/" + resource);
        goal.also = reads ? () -> Files.readString(file) : () -> Files.size(file);
        goal.build();
        goal.machine.write("target/classes/" + resource, "other");

        assertThat(goal.build()).contains(hits ? "hit, up to date" : "miss, ");
    }

    @Test
    void onlyTheVariablesThatTheRuleNamesCount() throws IOException {
        FakeGoal goal = machine();
        goal.rule += ", \"variables\": \"SHOUT_*\"";
        goal.build();
        goal.machine.variable("BUILD_NUMBER", "2");
        assertThat(goal.build()).contains("hit");
        goal.machine.variable("SHOUT_LEVEL", "2");
        assertThat(goal.build()).contains("miss, the variable SHOUT_LEVEL is new");
        goal.machine.variable("SHOUT_TOKEN_LIMIT", "2");
        assertThat(goal.build()).contains("miss, the variable SHOUT_TOKEN_LIMIT is new");
    }

    @ParameterizedTest
    @CsvSource({"programs, git", "hosts, db", "ignore, ./notes.txt", "ignoreVariables, MODE", "scratch, ./target/log"})
    void whatWasStoredUnderAPermissionMissesWithoutIt(String field, String item) throws IOException {
        FakeGoal goal = machine();
        goal.rule += ", \"" + field + "\": \"" + item + "\"";
        assertThat(goal.build()).contains("stored 1");
        goal.rule = FakeGoal.RULE;
        assertThat(goal.build()).contains("miss, its rule changed");
    }

    @Test
    void aDependencyOfThisBuildCountsByItsContent() throws IOException {
        FakeGoal goal = machine();
        goal.machine.write("../lib/x.txt", "one");
        for (String version : List.of("1", "2")) {
            goal.dependencies.clear();
            goal.dependencies.add(new ArtifactFingerprint(
                    "g:lib",
                    "g:lib:jar:" + version,
                    false,
                    goal.machine.path("../lib").normalize(),
                    Map.of()));
            goal.build();
        }
        assertThat(goal.runs).isOne();
        goal.machine.write("../lib/x.txt", "two");
        assertThat(goal.build()).contains("miss, g:lib changed");
    }

    @Test
    void aConditionSaysItsReason() throws IOException {
        FakeGoal goal = machine();
        goal.rule +=
                ", \"unless\": [{\"file\": \"./src/a.txt\", \"has\": \"now\", \"because\": \"it reads the clock\"}]";
        assertThat(goal.build()).contains("miss");
        goal.machine.write("src/a.txt", "now");
        assertThat(goal.build()).contains("not cached, because it reads the clock.");
    }

    @Test
    void anOutputOutsideTheModuleIsRefused() throws IOException {
        FakeGoal goal = machine();
        assertThat(goal.set(
                                "to",
                                GoalHost.Kind.PATH,
                                goal.machine.path("../out").normalize().toString())
                        .build())
                .contains("its output ../out is not inside the module");
    }
}
