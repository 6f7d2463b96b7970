package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.gcscache.archive.Compression;
import dev.gcscache.declared.Fetcher;
import dev.gcscache.declared.Publisher;
import dev.gcscache.entry.ClassicName;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Draft;
import dev.gcscache.entry.EntryAccess;
import dev.gcscache.entry.Origin;
import dev.gcscache.entry.StoredEntry;
import dev.gcscache.entry.Tree;
import dev.gcscache.entry.Version;
import dev.gcscache.entry.WorkDone;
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
import dev.gcscache.store.RetryPolicy;
import dev.gcscache.store.RetryingStore;
import dev.gcscache.testing.OlderReader;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.Retriers;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** One entry in a folder in memory, and the builds of a schedule around it. */
final class Arena implements AutoCloseable {
    static final Coordinates AT = new Coordinates("shop", "main", "deps");
    private static final Parallelism ONE = Parallelism.of(1);

    private final FileSystem disk = Jimfs.newFileSystem(
            Configuration.unix().toBuilder().setAttributeViews("unix").build());
    private final Path root = disk.getPath("/work");
    private final ObjectStore store = new FolderStore(new Location.Folder(root.resolve("store")));
    private final RecordingReporter log = new RecordingReporter();
    private final Map<String, Result> results = new ConcurrentHashMap<>();
    private final AtomicInteger loads = new AtomicInteger();

    /** What one writer stores. Its checksum is its text. */
    record Result(int number, List<String> names, Compression compression) {}

    ObjectStore store() {
        return store;
    }

    RecordingReporter log() {
        return log;
    }

    /** A bucket is always reached through the layer that tells a refusal from an object that has gone. */
    ObjectStore seenBy(Schedule.Party party, boolean mayList) {
        return new RetryingStore(
                new ScheduledStore(store, party, mayList),
                Retriers.of(new RetryPolicy(1, Duration.ZERO, Duration.ZERO), log));
    }

    /** Between results, a file stays, one changes, one comes, and one is now a file and now a directory. */
    Result result(List<String> names, Compression compression) throws IOException {
        Result result = new Result(results.size(), names, compression);
        for (String name : names) {
            Path directory = Files.createDirectories(directory(result, name));
            Files.writeString(directory.resolve("same"), name);
            Files.writeString(directory.resolve("differs"), name + result.number);
            Files.writeString(directory.resolve("only" + result.number), name);
            Files.writeString(
                    result.number % 2 == 0
                            ? directory.resolve("either")
                            : Files.createDirectory(directory.resolve("either")).resolve("file"),
                    name);
        }
        results.put(result.toString(), result);
        return result;
    }

    private Path directory(Result result, String name) {
        return root.resolve("result" + result.number).resolve(name);
    }

    Publisher publisher(ObjectStore view) {
        return new Publisher(view, AT, ONE, new Progress(), log);
    }

    void publish(ObjectStore view, Result result, int keep) throws IOException {
        List<Tree> trees = new ArrayList<>();
        for (String name : result.names) {
            trees.add(new Tree(
                    name, name, name, Listing.of(directory(result, name), Selection.everything(), 1, log), false));
        }
        Origin origin = new Origin(Instant.EPOCH, "linux-x64", false, List.of(), List.of(), WorkDone.UNKNOWN);
        publisher(view)
                .publish(
                        trees,
                        result.compression,
                        1,
                        new Draft(result.toString(), Map.of(), origin, keep, null, false));
    }

    List<Version> versions(ObjectStore view) {
        return StoredEntry.readIfVisible(view, AT).map(StoredEntry::versions).orElse(List.of());
    }

    /** Fails unless everything that was verified is the result that the checksum names. */
    Result load(ObjectStore view, Version version) throws IOException {
        Result result = results.get(version.checksum());
        Path into = Files.createDirectories(root.resolve("load" + loads.incrementAndGet()));
        for (String name : result.names) {
            TreeSource source = new Fetcher(
                            new EntryAccess(view, AT, ONE, new Progress(), log), object -> Optional.empty())
                    .find(version, name)
                    .orElseThrow();
            Limits limits = new Limits(Limits.DEFAULT_MAX_SIZE);
            limits.begin(into, source.bytes(), source.entries());
            try (TreeBuilder tree = new TreeBuilder(into.resolve(name), limits)) {
                source.filler().fill(tree, root.resolve("nowhere"));
                tree.finish(into.resolve(name));
            }
            assertThat(Trees.contents(into.resolve(name))).isEqualTo(Trees.contents(directory(result, name)));
        }
        return result;
    }

    /** What must hold at every moment: each listed version is there, and the classic names fit the classic fields. */
    Optional<String> check() throws IOException {
        for (Version version : versions(store)) {
            version.objects(AT)
                    .forEach(object ->
                            assertThat(root.resolve("store").resolve(object)).exists());
        }
        return OlderReader.checksumIn(
                name -> store.fetch(name, 1 << 20)
                        .map(whole -> whole.content().array())
                        .orElse(null),
                "shop",
                "main/deps",
                "a",
                "b",
                "c");
    }

    /** The content objects that no version needs, except the empty ones that keep late writers out. */
    List<String> leftovers() throws IOException {
        List<Version> versions = versions(store);
        Set<String> needed = new HashSet<>();
        versions.forEach(version -> needed.addAll(version.objects(AT)));
        Result latest = results.get(versions.get(0).checksum());
        for (ClassicName slot : versions.get(0).classicNames()) {
            needed.add(slot.object(AT));
            if (!slot.isArchive()) {
                Trees.contents(directory(latest, slot.name()))
                        .keySet()
                        .forEach(file -> needed.add(AT.files(slot.name()) + file));
            }
        }
        List<String> names = new ArrayList<>();
        store.forEach(AT.content(), object -> {
            if (object.size() > 0 && !needed.contains(object.name())) {
                names.add(object.name());
            }
        });
        return names;
    }

    @Override
    public void close() throws IOException {
        disk.close();
    }
}
