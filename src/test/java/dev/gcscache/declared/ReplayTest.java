package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Effect;
import dev.gcscache.machine.IoConsumer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a hit does to the project, and what therefore stops a store. */
class ReplayTest extends TwoProjects {
    private static final String METADATA = "shop/metadata/main/deps.json";

    @ParameterizedTest
    @CsvSource({
        "SOURCES, @/out,",
        "TEST_SOURCES, @/out/test,",
        "RESOURCES, @/out, static/web",
        "TEST_RESOURCES, @/out, ''",
        "ARTIFACT, @/out/A.java, docs",
        "PROPERTY, major, 1",
        "PROPERTY, author, Ann",
        "PROPERTY, made, @/out/A.java",
        "PROPERTY, flags, -I@/out -O2"
    })
    void aHitDoesItAgainAtItsOwnPath(Effect.Kind kind, String subject, String value) throws IOException {
        onBoth(both -> both.also(project -> project.additions.add(project.effect(kind, subject, value))));
        first.build();
        assertThat(new String(store.get(METADATA), UTF_8))
                .doesNotContain(temp.getFileName().toString());

        for (String how : List.of("hit, restored", "hit, up to date")) {
            assertThat(second.build()).contains(how);
            assertThat(second.ran).isEmpty();
            assertThat(second.additions).containsExactly(second.effect(kind, subject, value));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "SOURCES, @/gen,, 'gen'', which is not cached. Add it to directories'",
        "SOURCES, @/../gen,, outside the module",
        "RESOURCES, @/out, ../up, leads elsewhere",
        "RESOURCES, @/out, /up, leads elsewhere",
        "ARTIFACT, @/a.zip, docs, Add it to directories",
        "ARTIFACT, @/out/A.java, ../x, leads elsewhere",
        "PROPERTY, db.password, x, looks like a secret",
        "PROPERTY, npmToken, x, looks like a secret",
        "PROPERTY, url, https://ann:swordfish@example.com, looks like a secret",
        "PROPERTY, jar, ~/.m2/repository/a.jar, outside the module",
        "PROPERTY, made, @/elsewhere, Add it to directories",
        "PROPERTY, gcs-cache.bucketUrl, gs://other, steers the cache"
    })
    void whatAHitMustNotDoStopsTheStore(Effect.Kind kind, String subject, String value, String reason)
            throws IOException {
        String log = first.also(project -> project.additions.add(project.effect(kind, subject, value)))
                .build();
        assertThat(log)
                .contains("[WARNING] deps: not stored, because gen@one (run)", reason)
                .doesNotContain("swordfish");
        assertThat(store.names()).isEmpty();
    }

    static Stream<Arguments> beyondReplay() {
        return Stream.of(
                stop(
                        "changed the project's pom, which a hit could not do again",
                        project -> project.fixed.put("the project's pom", "flat.xml")),
                stop("out of the project", project -> project.additions.clear()),
                stop(
                        "wrote 'report.txt', which is not cached. Add it to directories",
                        project -> project.machine.write("report.txt", "")),
                stop(
                        "than a version can record",
                        project -> project.additions.add(
                                project.effect(Effect.Kind.PROPERTY, "long", "x".repeat(30_000)))));
    }

    private static Arguments stop(String reason, IoConsumer<FakeProject> action) {
        return Arguments.of(reason, action);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("beyondReplay")
    void soDoesWhatItCannot(String reason, IoConsumer<FakeProject> action) throws IOException {
        first.additions.add(first.effect(Effect.Kind.SOURCES, "@/src", ""));
        assertThat(first.also(action).configure("one", "report", "report.txt").pass("one"))
                .contains("[WARNING] deps: not stored", reason);
        assertThat(store.names()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../outside",
                "/etc/hostname",
                "out/../../outside",
                "out/way-out",
                "pom.xml",
                "C:/outside",
                "out\\\\..\\\\..\\\\outside"
            })
    void aForgedPathIsAMiss(String path) throws IOException {
        onBoth(both -> both.also(project -> {
            Files.createSymbolicLink(project.machine.path("out/way-out"), Path.of("../../outside"));
            project.additions.add(project.effect(Effect.Kind.ARTIFACT, "@/out/A.java", "docs"));
        }));
        first.build();
        store.put(
                METADATA,
                new String(store.get(METADATA), UTF_8)
                        .replace("out/A.java", path)
                        .getBytes(UTF_8));

        assertThat(second.build()).contains("[WARNING] deps: miss, its version claims that gen@one (run) attached");

        assertThat(second.additions).containsExactly(second.effect(Effect.Kind.ARTIFACT, "@/out/A.java", "docs"));
        assertThat(first.build()).contains("hit");
    }

    @Test
    void aSecondPassStoresWhatTheFirstHasAlreadyAdded() throws IOException {
        onBoth(both -> both.also(project -> project.additions.add(project.effect(Effect.Kind.SOURCES, "@/out", ""))));
        onBoth(both -> both.step("two", project -> {}));

        assertThat(first.pass("one", "one", "two")).contains("deps: stored");
        second.build();
        assertThat(second.additions).containsExactly(second.effect(Effect.Kind.SOURCES, "@/out", ""));
    }
}
