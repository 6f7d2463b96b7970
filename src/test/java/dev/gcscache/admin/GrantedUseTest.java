package dev.gcscache.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the other goals can do with nothing but a grant. */
class GrantedUseTest extends AccessFixture {
    @ParameterizedTest
    @CsvSource({"gzip, true", "gzip, false", "zstd, true", "none, true", "none, false"})
    void theCacheGoalsNeedNoMore(String compression, boolean missingIsForbidden) throws IOException {
        grant("write", "main");
        if (missingIsForbidden) {
            bucket.hideMissingObjects();
        }
        Workspace writer = ci().set("compression", compression)
                .set("cacheableCommand", "true")
                .set("leftovers", "keep");
        Trees.sample(writer.path("out"), "1");
        Files.write(writer.path("out/large"), Trees.noise(9 << 20, 1));
        assertThat(writer.cached().hit()).isFalse();

        Files.delete(writer.path("out/large"));
        writer.set("checksumValue", "2").store();

        Workspace reader = ci().set("checksumValue", "2");
        assertThat(reader.exists().hit()).isTrue();
        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.log().warnings()).isEmpty();
        assertThat(Trees.snapshot(reader.path("out"))).isEqualTo(Trees.snapshot(writer.path("out")));
        assertThat(bucket.names()).noneMatch(name -> name.contains("/staging/") || name.endsWith("/large"));
    }

    private Workspace ci() throws IOException {
        return machineOf(CI).set("directories", "out").set("checksumValue", "1").set("failOnError", "true");
    }

    @Test
    void aReaderGetsItsHitThoughItMayNotNoteTheUse() throws IOException {
        machineOf(ADMIN)
                .set("directories", "out")
                .set("checksumValue", "1")
                .write("out/a", "a")
                .store();
        bucket.names().forEach(name -> bucket.backdate(name, Duration.ofDays(3)));
        grant("read");
        Workspace reader = ci();

        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.log().warnings()).isEmpty();
        assertThatThrownBy(reader.set("checksumValue", "2").write("out/a", "b")::store)
                .hasMessageContainingAll(CI, "storage.objects.create", "gcs-cache:grant");
    }

    @Test
    void whatNeedsListingSaysSo() throws IOException {
        grant("write");
        bucket.put(
                "shop/metadata/main/deps.json",
                "{\"checksum\":\"1\",\"compressed\":false,\"all\":false}".getBytes(UTF_8));
        bucket.put("shop/content/main/deps/out/a", new byte[1]);
        Workspace ci = ci();

        for (ThrowingCallable goal : List.<ThrowingCallable>of(
                ci::load, () -> ci.goals().list(), () -> ci.goals().prune())) {
            assertThatThrownBy(goal).hasMessageContainingAll(CI, "storage.objects.list", "legacyBucketReader");
        }

        admin.set("members").set("access").set("bindings", MEMBER + ":legacyBucketReader");
        grant();
        assertThat(ci.load().hit()).isTrue();
        ci.goals().prune();
        assertThat(bucket.names()).isEmpty();
        assertThat(bucket.allows(CI, GET, "other/metadata/main/a.json")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "none"})
    void aCannedAclGoesOnEveryWriteAndNeedsFineGrainedAccess(String compression) throws IOException {
        admin.set("directories", "out")
                .set("compression", compression)
                .set("predefinedAcl", "project-private")
                .write("out/a", "a")
                .store();

        assertThat(store.server().requests())
                .filteredOn(request ->
                        request.kind() == RequestRecord.Kind.UPLOAD || request.kind() == RequestRecord.Kind.COMPOSE)
                .extracting(request -> request.query()
                        .getOrDefault("predefinedAcl", request.query().get("destinationPredefinedAcl")))
                .containsOnly("projectPrivate");

        bucket.uniformAccess();
        assertThatThrownBy(admin.set("cacheName", "other")::store)
                .hasMessageContaining("predefinedAcl needs a bucket with fine-grained access");
    }
}
