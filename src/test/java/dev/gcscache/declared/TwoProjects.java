package dev.gcscache.declared;

import dev.gcscache.machine.IoConsumer;
import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A bucket, and two checkouts of one project at different paths. */
abstract class TwoProjects {
    @TempDir
    Path temp;

    TestStore store;
    FakeProject first;
    FakeProject second;

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        first = new FakeProject(store);
        second = new FakeProject(store);
    }

    @AfterEach
    void close() {
        store.close();
    }

    void onBoth(IoConsumer<FakeProject> change) throws IOException {
        change.accept(first);
        change.accept(second);
    }
}
