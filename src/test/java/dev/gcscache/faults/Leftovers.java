package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.FakeGcs;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.time.Duration;

/** What must not outlive a goal. */
final class Leftovers {
    private Leftovers() {}

    static void assertNoThread() {
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .noneMatch(name -> name.startsWith("gcs-cache"));
    }

    /** The server learns of a closed connection a moment later, so one that stays open ends in the test's timeout. */
    static void assertNone(FakeGcs server, Workspace machine) throws IOException {
        assertNoThread();
        while (server.openConnections() > 0) {
            CancelledException.sleep(Duration.ofMillis(1));
        }
        assertThat(Trees.contents(machine.module().getParent()).keySet()).noneMatch(name -> name.endsWith(".tmp"));
    }
}
