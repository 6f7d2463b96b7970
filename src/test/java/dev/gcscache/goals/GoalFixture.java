package dev.gcscache.goals;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a store of its own, and machines that share it. */
abstract class GoalFixture {
    @TempDir
    Path root;

    TestStore store;

    TestStore.Type storeType() {
        return TestStore.Type.FOLDER;
    }

    @BeforeEach
    void openStore() {
        store = new TestStore(storeType(), root);
    }

    @AfterEach
    void closeStore() {
        store.close();
    }

    FakeGoal machine() throws IOException {
        return new FakeGoal(store.machine());
    }

    /** Tests for which the agent notes these events. In them, a path that starts with a dot lies in the module. */
    FakeGoal tests(String... events) throws IOException {
        FakeGoal goal = new FakeGoal(
                store.machine().write("target/classes/a/ATest.class", "one").write("data/a.txt", "a"));
        goal.parameters.remove("from");
        goal.set(
                        "testClassesDirectory",
                        GoalHost.Kind.PATH,
                        goal.machine.path("target/classes").toString())
                .set("forkCount", GoalHost.Kind.VALUE, "1");
        goal.rule =
                "\"environment\": \"tests\", \"runtimeClassPath\": \"testClassesDirectory\", \"outputs\": \"to\", \"sideOutputs\": \"./target\"";
        goal.events.addAll(List.of("^-" + root.resolve("tmp"), "$-"));
        Stream.of(events)
                .forEach(event -> goal.events.add(
                        event.charAt(2 % event.length()) == '.'
                                ? event.substring(0, 2)
                                        + goal.machine.path(event.substring(2)).normalize()
                                : event));
        return goal;
    }
}
