package dev.gcscache.goals.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.WorkDone;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFileTest {
    @Test
    void aSubstituteIsPackedInThePlaceOfItsFile(@TempDir Path root) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.FOLDER, root);
                ResultFile file = new ResultFile()) {
            Workspace machine =
                    store.machine().write("target/report", "with a secret").write("target/data", "as it is");
            file.pack(
                    machine.module(),
                    new TreeSet<>(List.of("target/report", "target/data")),
                    Map.of("target/report", Files.writeString(root.resolve("copy"), "masked")),
                    summary -> new ResultHeader(
                            "key",
                            Instant.EPOCH,
                            WorkDone.UNKNOWN,
                            List.of(),
                            "",
                            List.of(),
                            summary.totals(),
                            summary.entries(),
                            ""),
                    1,
                    machine.log());

            ResultHeader header = file.unpack("key", root.resolve("out"), machine.module(), 1, machine.log());

            assertThat(header.totals().bytes()).isEqualTo(14);
            assertThat(root.resolve("out/target/report")).hasContent("masked");
            assertThat(root.resolve("out/target/data")).hasContent("as it is");
            assertThat(machine.path("target/report")).hasContent("with a secret");
        }
    }
}
