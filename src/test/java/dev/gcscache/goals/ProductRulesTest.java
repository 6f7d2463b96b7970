package dev.gcscache.goals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.inputs.Input;
import dev.gcscache.testing.Jars;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Goals that replace another goal's file, that only give a verdict, or that run the project's own code. */
class ProductRulesTest extends GoalFixture {

    private static final String JAR = "target/shop.jar";

    /** It adds to a jar that an earlier goal of the build has packed. */
    private FakeGoal rewriter(Map<String, String> packed) throws IOException {
        FakeGoal goal = machine();
        goal.rule = "\"rewrites\": \"./" + JAR + "\"";
        goal.before = () -> Jars.write(goal.machine.path(JAR), packed);
        goal.also = () -> Jars.write(goal.machine.path(JAR), Map.of("was", packed.toString()));
        return goal;
    }

    private static String added(FakeGoal goal) throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(goal.machine.path(JAR))) {
            return Files.readString(jar.getPath("was"));
        }
    }

    @Test
    void aRewrittenArchiveCountsByTheFilesThatItHad() throws IOException {
        assertThat(rewriter(Map.of("a", "one")).build()).contains("stored 1");

        FakeGoal same = rewriter(Map.of("a", "one", "Built-By:", "another"));
        assertThat(same.build()).contains("hit, restored");
        assertThat(added(same)).isEqualTo("{a=one}");

        FakeGoal other = rewriter(Map.of("a", "two"));
        assertThat(other.build()).contains("miss, shop.jar changed").contains("stored 1");
        assertThat(added(other)).isEqualTo("{a=two}");
    }

    @ParameterizedTest
    @CsvSource({"one, 'hit, restored'", "two, 'miss, shared.txt changed'"})
    void aGeneratorMayReplaceWhatTheBuildHasPutAmongItsOutputs(String found, String outcome) throws IOException {
        String shared = "target/out/shared.txt";
        String log = "";
        for (String text : List.of("one", found)) {
            FakeGoal goal = machine();
            goal.isBuiltIn = true;
            goal.before = () -> goal.machine.write(shared, text);
            goal.also = () -> goal.machine.write(shared, "anew");
            log = goal.build();
            assertThat(goal.machine.path(shared)).hasContent("anew");
        }
        assertThat(log).contains(outcome);
    }

    @Test
    void aRewrittenFileIsInTheListOfItsFolder() throws IOException {
        String log = "";
        for (int machine = 0; machine < 2; machine++) {
            FakeGoal goal = machine();
            goal.rule = "\"rewrites\": \"./target/classes/*.class\"";
            goal.before = () -> goal.machine.write("target/classes/A.class", "a stub");
            goal.also = () -> goal.machine.write(
                    "target/classes/A.class",
                    Arrays.toString(goal.machine.path("target/classes").toFile().list()));
            log = goal.build();
        }
        assertThat(log).contains("hit, restored");
    }

    @Test
    void aFileThatNobodyHasMadeAnewIsNotDeletedBeforeTheGoal() throws IOException {
        FakeGoal goal = rewriter(Map.of("a", "one"));
        goal.build();
        goal.before = () -> {};
        goal.also = () -> assertThat(added(goal)).isEqualTo("{a=one}");

        assertThat(goal.build()).contains("not cached, because no goal has made " + JAR + " anew");
        assertThat(goal.runs).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "check, 'hit, restored 0 files'",
        "generate-code, 'hit, restored 0 files'",
        "all, 'miss, no earlier result'"
    })
    void onlyACheckOrAGeneratorIsStoredWithoutAFile(String name, String outcome) throws IOException {
        String log = "";
        for (FakeGoal goal : List.of(machine(), machine())) {
            Files.delete(goal.machine.path("src/a.txt"));
            goal.rule = "\"cache\": true";
            goal.goalName = name;
            log = goal.build();
        }
        assertThat(log).contains(outcome);
    }

    @ParameterizedTest
    @CsvSource({"java/time/LocalDate, true", "java/lang/String, false"})
    void theDayCountsIfAClassThatItRunsMayAskForIt(String used, boolean counts) throws IOException {
        FakeGoal goal = machine();
        goal.rule = "\"cache\": true";
        goal.machine.write("classes/Script.class", used);
        goal.also = () -> Files.readString(goal.machine.path("classes/Script.class"));
        goal.build();

        assertThat(goal.key.containsKey(new Input.Day("UTC").written(true))).isEqualTo(counts);
    }

    @Test
    void aGoalThatOpensAPortIsNotStored() throws IOException {
        FakeGoal goal = machine();
        goal.also = () -> new ServerSocket(0, 1, InetAddress.getLoopbackAddress()).close();

        assertThat(goal.build()).contains("not stored, because it opened a port");
    }
}
