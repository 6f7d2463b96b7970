package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.OlderReader;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A store of either type, whose versions each hold one file that tells them apart. */
abstract class VersionFixture {
    static final String METADATA = "shop/metadata/main/deps.json";

    @TempDir
    Path temp;

    TestStore store;

    void open(TestStore.Type type) {
        store = new TestStore(type, temp);
    }

    @AfterEach
    void close() {
        store.close();
    }

    Workspace machine(String checksum) throws IOException {
        return store.machine().set("directories", "out").set("checksumValue", checksum);
    }

    /** A machine whose file holds the checksum. */
    Workspace writer(String checksum) throws IOException {
        return machine(checksum).write("out/f", checksum);
    }

    void storeEach(String... checksums) throws IOException {
        for (String checksum : checksums) {
            writer(checksum).store();
        }
    }

    /** What the file holds after a load without warnings, or null after a miss. */
    static String loaded(Workspace reader) throws IOException {
        boolean hit = reader.load().hit();
        assertThat(reader.log().warnings()).isEmpty();
        return hit ? Files.readString(reader.path("out/f")) : null;
    }

    /** Those of the checksums that hit, each with its own content. The loads do not count as use. */
    List<String> hits(String... checksums) throws IOException {
        List<String> hits = new ArrayList<>();
        for (String checksum : checksums) {
            String text = loaded(machine(checksum).set("readOnly", "true"));
            if (text != null) {
                assertThat(text).isEqualTo(checksum);
                hits.add(checksum);
            }
        }
        return hits;
    }

    /** The archives of versions that are in the store, whether the metadata lists them or not. */
    List<String> versionObjects() throws IOException {
        return store.names().stream()
                .filter(name -> name.contains("/.gcs-cache/version-"))
                .toList();
    }

    String shownToOlderReaders(String entry) throws IOException {
        return OlderReader.checksumIn(store::find, "shop", entry).orElse(null);
    }
}
