package dev.gcscache.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.MetadataCodec;
import dev.gcscache.fake.Accounts;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Staging;
import dev.gcscache.files.restore.Target;
import dev.gcscache.machine.Progress;
import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.OlderReader;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Goals that race on real threads. */
class RacingGoalsTest {
    private static final String CI = "ci@example.com";
    private static final List<String> COMPRESSIONS = List.of("gzip", "none", "zstd", "none");

    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource({"BUCKET, true", "BUCKET, false", "FOLDER, true"})
    void racersOfEveryCompressionLeaveOneWholeEntryAndLoadsSeeOneVersionOrNone(TestStore.Type type, boolean mayList)
            throws IOException {
        try (TestStore store = new TestStore(type, root)) {
            if (!mayList) {
                store.bucket().hideMissingObjects().deny(Accounts.principal(CI), "storage.objects.list");
            }
            List<Map<String, String>> versions = new ArrayList<>();
            for (int round = 0; round < 3; round++) {
                List<Tasks.Task> steps = new ArrayList<>();
                for (String compression : COMPRESSIONS) {
                    Workspace writer = Versions.write(machine(store, mayList), "v" + versions.size());
                    versions.add(Versions.of(writer));
                    steps.add(writer.set("compression", compression)::store);
                }
                Workspace reader = machine(store, mayList).set("failOnError", "true");
                steps.add(() -> {
                    for (int load = 0; load < 5; load++) {
                        Map<String, String> before = Versions.of(reader);
                        boolean hit = reader.load().hit();
                        assertThat(Versions.of(reader)).isIn(hit ? versions : List.of(before));
                    }
                });
                Versions.together(steps);

                int winner = versions.indexOf(Versions.loaded(store));
                assertThat(winner / COMPRESSIONS.size()).isEqualTo(round);
                assertHoldsOnly(store, winner);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"BUCKET, true", "BUCKET, false", "FOLDER, true"})
    void loadsHitWhileRacersReplaceTheOnlyVersion(TestStore.Type type, boolean mayList) throws IOException {
        try (TestStore store = new TestStore(type, root)) {
            if (!mayList) {
                store.bucket().hideMissingObjects().deny(Accounts.principal(CI), "storage.objects.list");
            }
            Workspace first = Versions.write(machine(store, mayList), "v0");
            first.store();
            List<Map<String, String>> versions = new ArrayList<>(List.of(Versions.of(first)));
            List<Tasks.Task> steps = new ArrayList<>();
            for (String compression : List.of("gzip", "zstd", "gzip", "zstd")) {
                Workspace writer = Versions.write(machine(store, mayList), "v" + versions.size());
                versions.add(Versions.of(writer));
                steps.add(writer.set("compression", compression)::store);
            }
            Workspace reader = machine(store, mayList).set("failOnError", "true");
            steps.add(() -> {
                for (int load = 0; load < 10; load++) {
                    assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
                    assertThat(Versions.of(reader)).isIn(versions);
                }
            });
            Versions.together(steps);
        }
    }

    private static void assertHoldsOnly(TestStore store, int winner) throws IOException {
        List<String> expected = new ArrayList<>(objectsOf(winner));
        store.archives("main").stream().filter(Coordinates::isWrittenOnce).forEach(expected::add);
        assertThat(store.names()).containsAll(expected);
        for (String name : store.names()) {
            if (!expected.contains(name)) {
                // An empty object keeps a loser's late copy off its classic name.
                assertThat(name).matches(Versions.CONTENT + "[ab]\\.tar\\.(gz|zst)");
                assertThat(store.get(name)).as(name).isEmpty();
            }
        }
        assertThat(MetadataCodec.read(store.get(Versions.METADATA)).versions()).hasSize(1);
        assertThat(OlderReader.checksumIn(store::find, "shop", "main/deps", "a", "b"))
                .isPresent();
    }

    private static Workspace machine(TestStore store, boolean mayList) throws IOException {
        Workspace machine = Versions.machine(store);
        return mayList
                ? machine
                : machine.variable(
                        "GOOGLE_OAUTH_ACCESS_TOKEN", store.server().accounts().token(CI));
    }

    private static List<String> objectsOf(int version) {
        List<String> patterns = switch (COMPRESSIONS.get(version % COMPRESSIONS.size())) {
            case "gzip" -> List.of("@.tar.gz");
            case "zstd" -> List.of("@.tar.zst");
            default -> List.of("@/lib/data", "@/only-v" + version, ".gcs-cache/index/@/index.jsonl.gz");
        };
        return Stream.concat(
                        Stream.of(Versions.METADATA),
                        Stream.of("a", "b")
                                .flatMap(name -> patterns.stream()
                                        .map(pattern -> Versions.CONTENT + pattern.replace("@", name))))
                .toList();
    }

    @Test
    void parallelLoadsIntoOneTargetTakeTurns() throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.FOLDER, root)) {
            List<Map<String, String>> versions = new ArrayList<>();
            List<Tasks.Task> steps = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                Workspace writer = Versions.write(Versions.machine(store), "v" + i);
                writer.set("cacheName", "deps" + i)
                        .set("compression", COMPRESSIONS.get(i))
                        .store();
                versions.add(Versions.of(writer));
                Workspace reader = Versions.cachingBoth(new Workspace(root.resolve("shared")))
                        .asTheOnlyGoal()
                        .on(root.resolve("store"))
                        .set("cacheName", "deps" + i)
                        .set("failOnError", "true")
                        .set("directories", i % 2 == 0 ? "a" : "b", i % 2 == 0 ? "b" : "a");
                steps.add(() -> {
                    for (int load = 0; load < 10; load++) {
                        assertThat(reader.load().hit()).as(reader.log().text()).isTrue();
                        assertThat(reader.log().warnings()).isEmpty();
                    }
                });
            }
            Versions.together(steps);

            assertThat(Trees.contents(root.resolve("shared/module"))).isIn(versions);
        }
    }

    @Test
    void aTargetHasOneHolderAtATime() throws IOException {
        Target target = new Target(root.resolve("made/for/it"), RestoreMode.REPLACE, Selection.everything(), false);
        AtomicInteger holders = new AtomicInteger();
        Tasks.Task claims = () -> {
            for (int i = 0; i < 300; i++) {
                try (Staging staging = new Staging(1, new RecordingReporter(), new Progress())) {
                    staging.claim(List.of(target));
                    assertThat(holders.incrementAndGet()).isOne();
                    Files.writeString(staging.rootFor(target), "staged", StandardOpenOption.CREATE_NEW);
                    holders.decrementAndGet();
                }
            }
        };
        Versions.together(List.of(claims, claims, claims));

        assertThat(Trees.contents(root).keySet()).isSubsetOf("", "made", "made/for");
    }
}
