package dev.gcscache.goals;

import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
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
}
