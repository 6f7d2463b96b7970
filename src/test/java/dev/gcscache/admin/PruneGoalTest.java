package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.Reporter;
import dev.gcscache.machine.Tasks;
import dev.gcscache.session.Build;
import dev.gcscache.settings.Mojos;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class PruneGoalTest extends UpkeepFixture {
    private static final Duration TWO_DAYS = Duration.ofDays(2);

    /** Entries of 32 bytes each, on branches that are named for their idle days. */
    private void putIdle(int... days) throws IOException {
        for (int day : days) {
            putForeign("d" + day + "/deps", true, "out.tar.gz");
            backdate("/d" + day + "/", Duration.ofDays(day));
        }
    }

    /** Prunes, and runs the step right after the first entry's metadata has gone. */
    private void pruneWhile(Tasks.Task step) {
        Build build = keeper.build();
        AtomicBoolean first = new AtomicBoolean(true);
        Reporter hook = new Reporter() {
            @Override
            public void debug(String message) {}

            @Override
            public void warn(String message) {
                keeper.log().warn(message);
            }

            @Override
            public void info(String message) {
                keeper.log().info(message);
                try {
                    if (message.startsWith("Deleting ") && first.getAndSet(false)) {
                        step.run();
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        new Mojos(
                        keeper.options(),
                        build.reportingTo(hook),
                        ModuleLayout.conventional(build.baseDir(), Instant.now()),
                        outcome -> {})
                .prune();
        assertThat(first).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "dryRun,true,needs a selector",
        "branch,' ',needs a selector",
        "branch,../x,branch '../x'",
        "cacheName,/,cacheName '/'",
        "olderThan,14,olderThan '14'",
        "maxTotalSize,-1,maxTotalSize '-1'"
    })
    void refusesWithoutAGoodSelector(String parameter, String value, String message) throws IOException {
        open(TestStore.Type.BUCKET);
        keeper.set(parameter, value);

        assertThatThrownBy(this::prune).isInstanceOf(ConfigException.class).hasMessageContaining(message);
        assertThat(store.server().requests()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void deletesWhatIsSelectedInItsOwnAppAlone(TestStore.Type type, String compression) throws IOException {
        open(type);
        machine("main", "deps").set("app", "shop-admin").store();
        Workspace writer = machine("main", "deps-2").set("compression", compression);
        writer.store();
        writer.set("branch", "next").set("cacheName", "deps").store();
        backdate("", TWO_DAYS);
        List<String> otherApp = names("shop-admin/");
        Map<String, Object> others = store.versions();
        long keptSize = size("shop/");
        writer.set("branch", "main").store();
        String deleted = Format.bytes(size("shop/") - keptSize);

        keeper.set("branch", "main").set("cacheName", "deps");
        assertThat(prune())
                .last()
                .asString()
                .startsWith("Deleted 1 entry, " + deleted
                        + "; kept 0 entries, 0 B for app shop, branch main, cache deps in ");
        assertThat(store.versions()).isEqualTo(others);

        keeper.set("branch", "**").set("cacheName");
        prune();
        assertThat(store.names()).hasSize(3).isEqualTo(otherApp);
    }

    static Stream<Arguments> budgets() {
        return Stream.of(TestStore.Type.values())
                .flatMap(type -> Stream.of(
                        Arguments.of(type, "14d", null, null, List.of("d30", "d20")),
                        Arguments.of(type, null, "128", null, List.of()),
                        Arguments.of(type, null, "127", null, List.of("d30")),
                        Arguments.of(type, null, "32", null, List.of("d30", "d20", "d9")),
                        Arguments.of(type, "25d", "64", null, List.of("d30", "d20")),
                        Arguments.of(type, "5d", "96", null, List.of("d30", "d20", "d9")),
                        Arguments.of(type, "14d", null, "d2*", List.of("d20")),
                        Arguments.of(type, null, "32", "d2*", List.of("d20"))));
    }

    @ParameterizedTest
    @MethodSource("budgets")
    void deletesTheLeastRecentlyUsedFirst(
            TestStore.Type type, String olderThan, String budget, String branch, List<String> deleted)
            throws IOException {
        open(type);
        putIdle(9, 30, 2, 20);
        List<String> kept = store.names().stream()
                .filter(name -> deleted.stream().noneMatch(gone -> name.contains("/" + gone + "/")))
                .toList();
        keeper.set("olderThan", olderThan).set("maxTotalSize", budget).set("branch", branch);

        assertThat(prune().stream()
                        .filter(line -> line.startsWith("Deleting "))
                        .map(line -> line.replaceAll("Deleting |/deps \\(32 B, last used .*", "")))
                .containsExactlyElementsOf(deleted);
        assertThat(store.names()).isEqualTo(kept);
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,dryRun", "FOLDER,dryRun", "BUCKET,readOnly"})
    void aDryRunTellsAndChangesNothing(TestStore.Type type, String parameter) throws IOException {
        open(type);
        put("shop/content/main/deps/.gcs-cache/staging/1/0", "part");
        backdate("staging", TWO_DAYS);
        putIdle(30, 2);
        Map<String, Object> before = store.versions();
        keeper.set("olderThan", "14d").set(parameter, "true");

        assertThat(prune())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("Would delete d30/deps (32 B, "),
                        line -> assertThat(line)
                                .startsWith(
                                        "Would delete 1 entry, 32 B, and 1 abandoned object, 4 B; would keep 1 entry, 32 B for app shop"));
        assertThat(store.versions()).isEqualTo(before);
    }

    @ParameterizedTest
    @EnumSource
    void removesTheMetadataBeforeTheContent(TestStore.Type type) throws IOException {
        open(type);
        machine("main", "deps").store();
        List<String> content = names("/content/");
        keeper.set("branch", "main");

        pruneWhile(() -> assertThat(store.names()).hasSize(2).isEqualTo(content));

        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.testing.TestStore#withEachCompression")
    void sparesEntriesThatAreStoredMeanwhile(TestStore.Type type, String compression) throws IOException {
        open(type);
        Workspace writer = machine("deleted", "deps").set("compression", compression);
        List<String> branches = List.of("deleted", "replaced");
        branches.forEach(branch -> writer.set("branch", branch).store());
        backdate("/deleted/", Duration.ofDays(9));
        backdate("/replaced/", Duration.ofDays(8));
        keeper.set("olderThan", "7d");

        // The tree is the same, so both stores reuse the content that they find.
        pruneWhile(() -> branches.forEach(branch ->
                writer.set("branch", branch).set("checksumValue", "v2").store()));

        assertThat(keeper.log().text()).contains("Sparing replaced/deps", "Deleted 1 entry");
        assertThat(loads("deleted", "deps")).isTrue();
        assertThat(loads("replaced", "deps")).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void sparesOldContentWhoseMetadataArrivesMeanwhile(TestStore.Type type) throws IOException {
        open(type);
        put("shop/content/main/deps/out/a", "x");
        backdate("", TWO_DAYS);
        putIdle(30);
        keeper.set("olderThan", "14d");

        pruneWhile(() -> putForeign("main/deps", false));

        assertThat(store.names()).containsExactly("shop/content/main/deps/out/a", "shop/metadata/main/deps.json");
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,", "FOLDER,", "BUCKET,next", "FOLDER,next"})
    void clearsWhatWasAbandonedADayAgo(TestStore.Type type, String branch) throws IOException {
        open(type);
        machine("main", "deps").store();
        List<String> kept = new ArrayList<>(store.names());
        put("shop/content/main/deps/.gcs-cache/staging/old/0", "part");
        put("shop/content/gone/deps/old.tar.gz", "no metadata");
        put("shop-admin/content/main/deps/.gcs-cache/staging/old/0", "part");
        backdate("", TWO_DAYS);
        put("shop/content/main/deps/.gcs-cache/staging/new/0", "part");
        put("shop/content/gone/deps/new.tar.gz", "no metadata yet");
        kept.addAll(names("new"));
        kept.addAll(names("shop-admin"));
        kept.addAll(branch == null ? List.of() : names("old.tar.gz"));
        keeper.set("olderThan", "14d").set("branch", branch);

        assertThat(prune())
                .singleElement()
                .asString()
                .contains(branch == null ? "2 abandoned objects, 15 B" : "1 abandoned object, 4 B");
        assertThat(store.names()).containsExactlyInAnyOrderElementsOf(kept);
    }

    @ParameterizedTest
    @EnumSource
    void deletesForeignAndDamagedEntriesWhole(TestStore.Type type) throws IOException {
        open(type);
        putForeign("main/packed", true, "a.tar.gz", "b.tar.gz");
        putForeign("main/plain", false, "out/a", "out/sub/b");
        machine("main", "torn").set("compression", "none").store();
        put("shop/metadata/main/torn.json", "{");
        keeper.set("branch", "main");

        assertThat(prune()).last().asString().startsWith("Deleted 3 entries");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void aCacheNameCoversItsPlatforms() throws IOException {
        open(TestStore.Type.FOLDER);
        machine("main", "npm").set("perPlatform", "true").os("macos").store();
        machine("main", "npm-web-app").store();

        keeper.set("cacheName", "npm");
        prune();

        assertThat(names("/metadata/")).containsExactly("shop/metadata/main/npm-web-app.json");
    }
}
