package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.declared.ResultProperties;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.testing.OlderReader;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Two versions of two directories, and the checks that a store holds one of them whole. */
final class Versions {
    static final String OLD = "old";
    static final String NEW = "new";
    static final String MISS = "miss";
    static final List<String> DIRECTORIES = List.of("a", "b");

    private final TestStore store;
    private final String compression;
    private final Map<String, Map<String, String>> trees = new HashMap<>();
    private final Map<String, byte[]> saved = new HashMap<>();

    Versions(TestStore store, String compression) throws IOException {
        this.store = store;
        this.compression = compression;
        for (String version : List.of(OLD, NEW)) {
            trees.put(version, Trees.contents(machineWith(version).module()));
        }
    }

    /** With one thread, so that the requests come in the same order each time. */
    Workspace machine() throws IOException {
        return store.machine()
                .set("directories", DIRECTORIES.toArray(String[]::new))
                .set("compression", compression)
                .set("restoreMode", "replace")
                .set("maxAttempts", "2")
                .set("threads", "1");
    }

    /** Between the versions, a file stays, two change, one goes and one comes. */
    Workspace machineWith(String version) throws IOException {
        return machine()
                .set("checksumValue", version)
                .write("a/same.txt", "same")
                .write("a/changed.txt", "a " + version)
                .write("b/changed.txt", "b " + version)
                .write("b/only-" + version + ".txt", version);
    }

    /** The version in the module, which must hold nothing else. */
    String on(Workspace machine) throws IOException {
        Map<String, String> tree = Trees.contents(machine.module());
        assertThat(tree).isIn(trees.values());
        return tree.equals(trees.get(OLD)) ? OLD : NEW;
    }

    /** What another machine gets. Its files must belong to the checksum that came with them. */
    String loaded() throws IOException {
        Workspace reader = machine().set("failOnError", "true");
        ResultProperties outcome = reader.load();
        if (!outcome.hit()) {
            assertThat(reader.module()).isEmptyDirectory();
            return MISS;
        }
        assertThat(on(reader)).isEqualTo(outcome.checksum());
        return outcome.checksum();
    }

    List<String> classic() throws IOException {
        return store.classicNames();
    }

    /** The names that {@link #storeOld} left. */
    List<String> saved() {
        return saved.keySet().stream().sorted().toList();
    }

    void assertEarlierArchivesLoad() throws IOException {
        if (!compression.equals("none")) {
            Workspace reader = machine().set("checksumValue", OLD);
            assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
            assertThat(on(reader)).isEqualTo(OLD);
        }
    }

    void assertClassicNamesFitTheirChecksum() throws IOException {
        OlderReader.checksumIn(store::find, "shop", "main/deps");
    }

    /** Stores the old version, and keeps its objects for {@link #rewind}. */
    void storeOld() throws IOException {
        machineWith(OLD).store();
        for (String name : store.names()) {
            saved.put(name, store.get(name));
        }
    }

    void rewind(IoConsumer<String> remove) throws IOException {
        for (String name : store.names()) {
            remove.accept(name);
        }
        for (Map.Entry<String, byte[]> object : saved.entrySet()) {
            store.put(object.getKey(), object.getValue());
        }
    }
}
