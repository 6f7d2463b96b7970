package dev.gcscache.declared;

import dev.gcscache.testing.TestStore;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Entries of format version 1 must load in every later release. The zip holds a folder store that release 1.0.0 wrote,
 * and is never made again.
 */
class FormatVersion1Test {
    @TempDir
    private Path root;

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void loadsWhole(TestStore.Type type, String compression) throws IOException {
        try (TestStore store = new TestStore(type, root)) {
            store.putAll("/format-1.zip");

            FrozenSample.assertLoadsWhole(FrozenSample.reader(store, compression, "v1"), "{}\n");
        }
    }
}
