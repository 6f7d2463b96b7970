package dev.gcscache.declared;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A bucket, a machine that stores the directory {@code out}, and one that loads it. */
abstract class TwoMachines {
    @TempDir
    Path temp;

    TestStore store;
    Workspace writer;
    Workspace reader;

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        writer = store.machine().set("directories", "out");
        reader = store.machine().set("directories", "out");
    }

    @AfterEach
    void close() {
        store.close();
    }

    void setOnBoth(String parameter, String... values) {
        writer.set(parameter, values);
        reader.set(parameter, values);
    }

    /** Writes files that hold their own names. */
    static void write(Path root, String... names) throws IOException {
        for (String name : names) {
            Files.createDirectories(root.resolve(name).getParent());
            Files.writeString(root.resolve(name), name);
        }
    }

    /** The names of the files below the root, sorted. */
    static List<String> files(Path root) throws IOException {
        return Trees.contents(root).entrySet().stream()
                .filter(name -> name.getValue().startsWith("file"))
                .map(Map.Entry::getKey)
                .toList();
    }

    List<String> downloads() {
        return store.server().requests(RequestRecord.Kind.DOWNLOAD).stream()
                .map(RequestRecord::object)
                .toList();
    }
}
