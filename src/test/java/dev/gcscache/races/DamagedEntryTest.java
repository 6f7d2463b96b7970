package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damage that stays in the store. */
class DamagedEntryTest {
    @TempDir
    Path root;

    /** What happens to the second directory's object, so that the first is staged already, or to the metadata. */
    enum Damage {
        FLIPPED_BIT,
        CUT,
        EMPTIED,
        MISSING,
        FLIPPED_BIT_IN_INDEX,
        MISSING_INDEX,
        CUT_METADATA,
        BINARY_METADATA
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void isAWarnedMissThatCachedFsRepairs(TestStore.Type type, String compression) throws IOException {
        try (TestStore store = new TestStore(type, root)) {
            Workspace writer = Versions.write(Versions.machine(store), "good");
            writer.set("compression", compression).set("checksumValue", "1").store();
            List<String> objects = store.classicNames();
            int count = store.names().size();
            for (Damage damage : Damage.values()) {
                if (damage.name().endsWith("INDEX") && !compression.equals("none")) {
                    continue;
                }
                inflict(damage, type, store, compression);
                Workspace reader =
                        Versions.write(Versions.machine(store), "local").set("checksumValue", "1");
                List<Map<String, String>> before = Versions.exactly(reader);

                assertThat(reader.load().hit()).as(damage.name()).isFalse();
                if (damage == Damage.MISSING && !compression.equals("none")) {
                    // A lifecycle rule does that.
                    assertThat(reader.log().text()).startsWith("[INFO] deps: miss, its version has expired");
                } else {
                    assertThat(reader.log().warnings())
                            .as(damage.name())
                            .singleElement()
                            .asString()
                            .contains("damaged");
                }
                assertThat(Versions.exactly(reader)).isEqualTo(before);
                assertThat(Versions.of(reader).keySet()).noneMatch(name -> name.contains(".gcs-cache"));

                // The command makes the very tree that the entry claims to hold.
                reader.set("compression", compression)
                        .set("keepVersions", "1")
                        .set("cacheableCommand", "rm -rf a b && cp -Rp '" + writer.module() + "'/* .");
                assertThat(reader.cached().hit()).isFalse();
                assertThat(Versions.loaded(store)).as(damage.name()).isEqualTo(Versions.of(writer));
                assertThat(store.classicNames()).as(damage.name()).isEqualTo(objects);
                if (!damage.name().endsWith("METADATA")) {
                    // Only the metadata knows the archives, so after its loss they wait for prune.
                    assertThat(store.names()).as(damage.name()).hasSize(count);
                }
            }
        }
    }

    private void inflict(Damage damage, TestStore.Type type, TestStore store, String compression) throws IOException {
        String name = switch (damage) {
            case CUT_METADATA, BINARY_METADATA -> Versions.METADATA;
            case FLIPPED_BIT_IN_INDEX, MISSING_INDEX -> Versions.CONTENT + ".gcs-cache/index/b/index.jsonl.gz";
            default ->
                compression.equals("none")
                        ? Versions.CONTENT + "b/lib/data"
                        : store.archives("main").get(1);
        };
        byte[] bytes = store.get(name);
        switch (damage) {
            case CUT, CUT_METADATA -> store.put(name, Arrays.copyOf(bytes, bytes.length / 2));
            case EMPTIED -> store.put(name, new byte[0]);
            case BINARY_METADATA -> store.put(name, Trees.noise(300, 1));
            case MISSING, MISSING_INDEX -> store.remove(name);
            default -> {
                if (type == TestStore.Type.BUCKET) {
                    // The object keeps its CRC32C, so only a download shows it.
                    store.bucket().corrupt(name, bytes.length / 2);
                } else {
                    bytes[bytes.length / 2] ^= 1;
                    store.put(name, bytes);
                }
            }
        }
    }
}
