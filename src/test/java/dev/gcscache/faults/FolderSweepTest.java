package dev.gcscache.faults;

import static dev.gcscache.faults.Versions.MISS;
import static dev.gcscache.faults.Versions.NEW;
import static dev.gcscache.faults.Versions.OLD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.gcscache.archive.Compression;
import dev.gcscache.declared.Fetcher;
import dev.gcscache.declared.Publisher;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Draft;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Origin;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Tree;
import dev.gcscache.entry.Version;
import dev.gcscache.entry.WorkDone;
import dev.gcscache.faults.FailingStore.Way;
import dev.gcscache.files.Listing;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.TreeBuilder;
import dev.gcscache.files.restore.TreeSource;
import dev.gcscache.machine.Parallelism;
import dev.gcscache.machine.Progress;
import dev.gcscache.store.FolderStore;
import dev.gcscache.store.Location;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Fails every call that a store and a load make to a folder, in turn. */
@Timeout(300)
class FolderSweepTest {
    private static final Coordinates AT = new Coordinates("shop", "main", "deps");
    private static final Parallelism ONE = Parallelism.of(1);

    private final RecordingReporter log = new RecordingReporter();

    @TempDir
    private Path temp;

    private Versions versions;
    private Workspace writer;

    static Stream<Arguments> cases() {
        return Stream.of(Compression.values())
                .flatMap(compression -> Stream.of(Way.values()).map(way -> Arguments.of(compression, way)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aStoreLeavesEveryEarlierArchiveAndNoWrongVersion(Compression compression, Way way) throws IOException {
        prepare(compression);
        versions.storeOld();
        FailingStore clean = failing(Integer.MAX_VALUE, way);
        publish(clean.store(), compression);
        List<String> calls = clean.calls();
        List<String> names = versions.classic();
        int publication = 1
                + IntStream.range(0, calls.size())
                        .filter(call -> calls.get(call).startsWith("put NewObject[name=" + AT.metadata()))
                        .findFirst()
                        .orElseThrow();

        for (int n = 1; n <= calls.size(); n++) {
            String where = n + ", " + calls.get(n - 1);
            versions.rewind(name -> Files.delete(temp.resolve("store").resolve(name)));
            ObjectStore store = failing(n, way).store();
            log.clear();

            Throwable failure = catchThrowable(() -> publish(store, compression));

            Leftovers.assertNoThread();
            boolean published = n > publication || (n == publication && way == Way.FAILS_AFTERWARDS);
            if (failure != null) {
                assertThat(failure).as(where).hasMessage("The disk failed.");
            } else if (way != Way.FAILS_AFTERWARDS || !calls.get(n - 1).contains(AT.metadata())) {
                assertThat(log.text()).as(where).contains("The disk failed.");
            }
            if (!published && way != Way.DEATH) {
                assertThat(store().names()).as(where).isEqualTo(versions.saved());
            }
            assertThat(versions.loaded())
                    .as(where)
                    .isIn(
                            !published
                                    ? List.of(OLD)
                                    : compression == Compression.NONE && failure != null
                                            ? List.of(MISS, NEW)
                                            : List.of(NEW));
            versions.assertEarlierArchivesLoad();
            versions.assertClassicNamesFitTheirChecksum();
            writer.store();
            assertThat(versions.loaded()).as(where).isEqualTo(NEW);
            assertThat(versions.classic()).as(where).isEqualTo(names);
        }
    }

    private TestStore store() {
        return new TestStore(TestStore.Type.FOLDER, temp);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aFetchNeverPassesOverAFailedCall(Compression compression, Way way) throws IOException {
        prepare(compression);
        writer.store();
        FailingStore clean = failing(Integer.MAX_VALUE, way);
        Workspace reader = versions.machine();
        fetch(clean.store(), reader);
        assertThat(versions.on(reader)).isEqualTo(NEW);

        for (int n = 1; n <= clean.calls().size(); n++) {
            ObjectStore store = failing(n, way).store();
            assertThat(catchThrowable(() -> fetch(store, versions.machine())))
                    .as(clean.calls().get(n - 1))
                    .isInstanceOf(StoreException.class)
                    .hasMessage("The disk failed.");
            Leftovers.assertNoThread();
        }
    }

    private void prepare(Compression compression) throws IOException {
        versions = new Versions(new TestStore(TestStore.Type.FOLDER, temp), Text.lower(compression));
        writer = versions.machineWith(NEW);
    }

    private FailingStore failing(int call, Way way) {
        return new FailingStore(new FolderStore(new Location.Folder(temp.resolve("store"))), call, way);
    }

    private void publish(ObjectStore store, Compression compression) throws IOException {
        try (Listing a = Listing.of(writer.path("a"), Selection.everything(), 1, log);
                Listing b = Listing.of(writer.path("b"), Selection.everything(), 1, log)) {
            new Publisher(store, AT, ONE, new Progress(), log)
                    .publish(
                            List.of(new Tree("a", "a", "a", a, false), new Tree("b", "b", "b", b, false)),
                            compression,
                            compression.defaultLevel(),
                            new Draft(
                                    NEW,
                                    Map.of(),
                                    new Origin(
                                            Instant.EPOCH, "linux-x64", false, List.of(), List.of(), WorkDone.UNKNOWN),
                                    2,
                                    null,
                                    false));
        }
    }

    private void fetch(ObjectStore store, Workspace reader) throws IOException {
        Version version = StoredEntry.read(store, AT).orElseThrow().versions().get(0);
        Limits limits = new Limits(Limits.DEFAULT_MAX_SIZE);
        for (String name : Versions.DIRECTORIES) {
            TreeSource source = new Fetcher(
                            new EntryAccess(store, AT, ONE, new Progress(), log), object -> Optional.empty())
                    .find(version, name)
                    .orElseThrow();
            limits.begin(reader.module(), source.bytes(), source.entries());
            try (TreeBuilder tree = new TreeBuilder(reader.path(name), limits)) {
                source.filler().fill(tree, temp.resolve("nothing"));
                tree.finish(reader.path(name));
            }
        }
    }
}
