package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.settings.Mojos;
import dev.gcscache.settings.StoreSettings;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A bucket that takes requests and never answers. The builds here have already lost most of their 45 seconds. */
class SilentBucketTest extends BucketFixture {
    @BeforeEach
    void configure() throws IOException {
        machine.write("out/file", "old")
                .set("directories", "out")
                .set("checksumValue", "1")
                .set("leftovers", "keep")
                .set("cacheableCommand", "true")
                .set("stallTimeout", "1s")
                .inOneBuild();
    }

    private void leave(long millis) {
        Build build = machine.build();
        build.state()
                .outage(StoreSettings.read(machine.options(), build))
                .lose(Duration.ofSeconds(45).minusMillis(millis));
    }

    @ParameterizedTest
    @EnumSource(
            value = Kind.class,
            names = {"DOWNLOAD", "TOKEN"})
    void theBuildGivesUpForGoodWhenItsAllowanceIsSpent(Kind silent) throws IOException {
        signIn();
        leave(500);
        Faults.Rule rule = faults.always(any(silent), Fault.stallBeforeReply());

        machine.cached();
        assertThat(machine.log().warnings())
                .singleElement()
                .asString()
                .contains("Gave up after 1 attempt", "for an optional cache", "without the cache");

        machine.set("bucketUrl", "gs://cache/other-prefix").cached();
        assertThat(machine.log().warnings()).singleElement().asString().contains("again in this build", "stallTimeout");
        assertThat(rule.hits()).isLessThanOrEqualTo(1);
    }

    @Test
    void aTryIsCutShortAtTheAllowanceAndTheLogSaysWhatItWaitsFor() {
        leave(0);
        faults.always(any(), Fault.stallBeforeReply());

        machine.set("stallTimeout", "30s").cached();

        assertThat(machine.log().progress()).isEqualTo("Waiting for gs://cache/ to answer");
        assertThat(machine.log().warnings())
                .singleElement()
                .asString()
                .contains("nothing moved for")
                .doesNotContain("nothing moved for 30");
    }

    @Test
    void aRequiredCacheKeepsAllItsTries() {
        leave(0);
        faults.always(any(), Fault.stallBeforeReply());
        machine.set("stallTimeout", "100ms").set("maxAttempts", "3").set("failOnError", "true");

        assertThatThrownBy(machine::cached).hasMessageContaining("Gave up after 3 attempts");
    }

    @Test
    void readsOutliveWritesThatHang() throws IOException {
        machine.store();
        leave(0);
        faults.always(any(Kind.UPLOAD), Fault.stallBeforeReply());

        machine.set("cacheName", "first").write("out/file", "new").cached();
        assertThat(machine.log().warnings()).singleElement().asString().contains("Gave up after 1 attempt");
        machine.set("cacheName", "second").cached();
        assertThat(machine.log().warnings()).singleElement().asString().contains("Not writing to gs://cache/");
        assertThat(machine.set("cacheName", "deps").load().hit()).isTrue();
    }

    @Test
    void whatReadingAheadHasLostIsNotLostAgain() {
        leave(0);
        Faults.Rule rule = faults.always(any(), Fault.stallBeforeReply());
        try (BuildResources resources = BuildResources.lasting()) {
            Build build = machine.sharing(resources).build();
            new Mojos(
                            machine.options(),
                            build.with(build.state().aside(), build.resources(), new RecordingReporter()),
                            ModuleLayout.conventional(build.baseDir(), Instant.now()),
                            outcome -> {})
                    .prepare(true);
            while (rule.hits() == 0) {
                CancelledException.sleep(Duration.ofMillis(5));
            }

            machine.cached();
        }

        assertThat(machine.log().warnings()).singleElement().asString().contains("again in this build");
        assertThat(rule.hits()).isEqualTo(1);
    }
}
