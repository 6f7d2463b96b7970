package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bucket with a hierarchical namespace keeps a folder after its last object has gone. */
class EmptyFoldersTest extends UpkeepFixture {
    private Workspace writer;

    @BeforeEach
    void start() throws IOException {
        open(TestStore.Type.BUCKET);
        writer = machine("main", "deps")
                .write("out/old/x/deep/c", "c")
                .write("out/old/y/d", "d")
                .write("out/sub/gone", "e");
    }

    private void storeTwice(String first, String second) throws IOException {
        writer.set("compression", first).set("checksumValue", "1").store();
        for (String name : "old/x/deep/c old/x/deep old/x old/y/d old/y old sub/gone".split(" ", -1)) {
            Files.delete(writer.path("out/" + name));
        }
        writer.set("compression", second).set("checksumValue", "2").store();
        assertThat(writer.log().warnings()).isEmpty();
        assertThat(loads("main", "deps")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"gzip, gzip", "gzip, zstd", "none, none", "none, gzip", "gzip, none"})
    void aStoreLeavesNone(String first, String second) throws IOException {
        store.bucket().hierarchicalNamespace();

        storeTwice(first, second);

        assertThat(store.bucket().emptyFolders()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void pruneLeavesOnlyThoseOfTheAppAndTheBranch(String compression) {
        store.bucket().hierarchicalNamespace();
        writer.set("compression", compression).store();

        keeper.set("branch", "main").goals().prune();

        assertThat(store.bucket().emptyFolders())
                .containsExactly(
                        "shop/", "shop/content/", "shop/content/main/", "shop/metadata/", "shop/metadata/main/");
    }

    @ParameterizedTest
    @CsvSource({"gzip, 0", "none, 1"})
    void aFlatBucketIsAskedOnceAtMost(String compression, int requests) throws IOException {
        storeTwice(compression, compression);

        assertThat(store.server().requests(Kind.DELETE_FOLDER)).hasSize(requests);
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 503})
    void aFolderThatCannotBeDeletedCostsOneRequestAndNoWarning(int status) throws IOException {
        store.bucket().hierarchicalNamespace();
        store.server().faults().always(request -> request.kind() == Kind.DELETE_FOLDER, Fault.status(status));

        storeTwice("none", "none");

        assertThat(store.server().requests(Kind.DELETE_FOLDER)).hasSize(1);
    }
}
