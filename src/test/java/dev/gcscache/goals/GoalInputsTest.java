package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes into the key of a goal, and what keeps a goal out of the cache. */
class GoalInputsTest {
    @TempDir
    Path root;

    private TestStore store;

    @BeforeEach
    void start() {
        store = new TestStore(TestStore.Type.FOLDER, root);
    }

    @AfterEach
    void stop() {
        store.close();
    }

    private FakeGoal machine() throws IOException {
        return new FakeGoal(store.machine());
    }

    @Test
    void aParameterThatTheRuleDoesNotKnowCountsWithTheFileThatItNames() throws IOException {
        FakeGoal goal = machine().set("options", GoalHost.Kind.VALUE, "--words=words.txt");
        goal.machine.write("words.txt", "one");
        goal.build();
        goal.machine.write("words.txt", "two");
        assertThat(goal.build()).contains("miss, words.txt changed");
        assertThat(goal.set("options", GoalHost.Kind.VALUE, "--words=words.txt --loud")
                        .build())
                .contains("miss, options changed");
    }

    @Test
    void aPathOrAnObjectThatTheRuleDoesNotKnowKeepsTheGoalOut() throws IOException {
        assertThat(machine().set("templates", GoalHost.Kind.PATH, "/none").build())
                .contains("not cached, because its rule does not know the path in the parameter templates");
        assertThat(machine().set("model", GoalHost.Kind.OBJECT).build())
                .contains("not cached, because the parameter model is an object");
        FakeGoal goal = machine().set("options", GoalHost.Kind.VALUE, "-I lib/more");
        goal.machine.write("lib/more/x", "");
        assertThat(goal.build()).contains("does not know the path in the parameter options");
        goal.rule += ", \"inputs\": \"./lib\"";
        assertThat(goal.build()).contains("miss, no earlier result");
        assertThat(goal.runs).isEqualTo(2);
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
    void aLinkedInputBringsTheFilesThatItNamesButNoAddress() throws IOException {
        FakeGoal goal = machine();
        goal.rule += ", \"linkedInputs\": \"./api.yaml\"";
        goal.machine.write("api.yaml", "$ref: 'parts/item.yaml#/Item'").write("parts/item.yaml", "one");
        goal.build();
        goal.machine.write("parts/item.yaml", "two");
        assertThat(goal.build()).contains("miss, item.yaml changed");
        goal.machine.write("parts/item.yaml", "$ref: https://example.com/item.yaml");
        assertThat(goal.build()).contains("not cached, because it reads the address in parts/item.yaml");
    }

    @Test
    void aLinkedInputInThePluginsJarBringsTheFilesThatItNames() throws IOException {
        FakeGoal goal = machine().set("config", GoalHost.Kind.VALUE, "company.xml");
        goal.rule += ", \"linkedInputs\": \"config\"";
        goal.resources.put("company.xml", "<filter default='suppressions.xml'/>");
        goal.build();

        goal.machine.write("suppressions.xml", "one");
        assertThat(goal.build()).contains("miss, suppressions.xml is new");
        goal.resources.put("company.xml", "<filter strict='true' default='suppressions.xml'/>");
        assertThat(goal.build()).contains("miss, company.xml changed");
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
        "lombok, build.properties, true",
        "lombok, META-INF/build-info.properties, true",
        "spring-boot-configuration-processor, META-INF/additional-spring-configuration-metadata.json, false",
        "home-made-processor, build.properties, false"
    })
    void aCopiedResourceCountsUnlessTheProcessorsAreKnownNotToReadIt(String processor, String resource, boolean hits)
            throws IOException {
        FakeGoal goal = machine();
        goal.rule += ", \"environment\": \"javac\", \"compileClassPath\": \"./target/classes\"";
        goal.parameters.put(
                "annotationProcessorPaths",
                new GoalHost.Parameter(GoalHost.Kind.VALUE, List.of(new ParameterText("/path/artifactId", processor))));
        goal.machine.write("target/classes/" + resource, "one");
        goal.build();

        goal.machine.write("target/classes/" + resource, "two");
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
