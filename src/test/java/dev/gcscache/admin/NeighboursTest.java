package dev.gcscache.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Branch {@code feature/x} lies below cache {@code x} of branch {@code feature}, and with a cache {@code out}, below its files. */
class NeighboursTest extends UpkeepFixture {
    private static final String INNER = "/feature/x/out/y/";

    static Stream<Arguments> outerEntries() {
        return Stream.of(TestStore.Type.values())
                .flatMap(type ->
                        Stream.of("gzip", "none", "npm", "npm-plain", "damaged").map(kind -> Arguments.of(type, kind)));
    }

    private Map<String, Object> storeBoth(TestStore.Type type, String outer) throws IOException {
        open(type);
        machine("feature/x/out", "y").store();
        Map<String, Object> inner = store.versions();
        if (outer.equals("gzip") || outer.equals("none")) {
            machine("feature", "x").set("compression", outer).store();
        } else {
            putForeign("feature/x", outer.equals("npm"), outer.equals("npm") ? "out.tar.gz" : "out/a");
        }
        if (outer.equals("damaged")) {
            put("shop/metadata/feature/x.json", "{");
        }
        return inner;
    }

    @ParameterizedTest
    @MethodSource("outerEntries")
    void pruningTheOuterKeepsTheInner(TestStore.Type type, String outer) throws IOException {
        Map<String, Object> inner = storeBoth(type, outer);
        keeper.set("branch", "feature");

        prune();

        assertThat(store.versions()).isEqualTo(inner);
    }

    @ParameterizedTest
    @MethodSource("outerEntries")
    void pruningTheInnerKeepsTheOuter(TestStore.Type type, String outer) throws IOException {
        Map<String, Object> inner = storeBoth(type, outer);
        Map<String, Object> expected = store.versions();
        expected.keySet().removeAll(inner.keySet());
        keeper.set("branch", "feature/**");

        prune();

        assertThat(store.versions()).isEqualTo(expected);
    }

    @ParameterizedTest
    @MethodSource("outerEntries")
    void replacingTheOuterKeepsTheInner(TestStore.Type type, String outer) throws IOException {
        Map<String, Object> inner = storeBoth(type, outer);

        machine("feature", "x").set("compression", "zstd").store();

        assertThat(store.versions())
                .containsAllEntriesOf(inner)
                .hasSize(inner.size() + 3)
                .containsKey("shop/content/feature/x/out.tar.zst");
    }

    @ParameterizedTest
    @CsvSource({"BUCKET,none", "FOLDER,none", "BUCKET,npm-plain", "FOLDER,npm-plain"})
    void loadingTheOuterLeavesTheInnerOut(TestStore.Type type, String outer) throws IOException {
        storeBoth(type, outer);
        Workspace reader =
                store.machine().set("branch", "feature").set("cacheName", "x").set("directories", "out");

        assertThat(reader.load().hit()).isTrue();

        assertThat(names(INNER)).hasSize(2);
        assertThat(Trees.contents(reader.path("out"))).containsKey("a").doesNotContainKey("y");
    }
}
