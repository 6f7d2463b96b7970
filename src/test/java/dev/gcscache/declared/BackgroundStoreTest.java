package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.session.BuildResources;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server holds a store's first request until the test has done what a later step would do. */
@Timeout(60)
class BackgroundStoreTest extends TwoMachines {
    private final BuildResources build = BuildResources.lasting();
    private final CompletableFuture<Void> laterStepsDone = new CompletableFuture<>();

    @BeforeEach
    void holdTheStore() throws IOException {
        setOnBoth("checksumValue", "1");
        writer.sharing(build).inOneBuild().set("storeInBackground", "true").write("out/file", "work");
        store.server().faults().intercept(request -> laterStepsDone.join());
    }

    private void endTheBuild() {
        laterStepsDone.complete(null);
        build.close();
    }

    @Test
    void theGoalReturnsAtOnceAndTheEndOfTheBuildWaits() throws IOException {
        writer.store();
        assertThat(writer.log().text()).isEqualTo("[INFO] deps: storing 1 file, 4 B in the background");
        writer.write("out/later", "not the work's");
        endTheBuild();

        assertThat(writer.log().text()).contains("deps: stored 1 file");
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("gcs-cache"));
        assertThat(reader.load().hit()).isTrue();
        assertThat(files(reader.path("out"))).containsExactly("file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"edit", "edit that keeps size and time", "delete", "replace"})
    void aLaterChangeStoresNothingAndIsNamed(String how) throws IOException {
        Path file = writer.path("out/file");
        FileTime time = Files.getLastModifiedTime(file);
        writer.store();
        if (!how.startsWith("edit")) {
            Files.delete(file);
        }
        if (!how.equals("delete")) {
            Files.writeString(file, "else");
        }
        if (how.endsWith("time") || how.equals("replace")) {
            Files.setLastModifiedTime(file, time);
        }

        assertThatThrownBy(this::endTheBuild)
                .isInstanceOf(CacheException.class)
                .hasMessageContainingAll("deps: A later step changed " + file, "Set storeInBackground to false");
        assertThat(store.names()).isEmpty();
    }

    @Test
    void withoutFailOnErrorThatIsAWarning() throws IOException {
        writer.set("failOnError", "false").store();
        writer.write("out/file", "later");
        endTheBuild();
        assertThat(writer.log().warnings())
                .singleElement()
                .asString()
                .contains("A later step changed", "Nothing was stored.");
    }

    @Test
    void aChangeAfterTheFileWasReadIsNotUpToDate() throws IOException {
        laterStepsDone.complete(null);
        store.server().faults().intercept(request -> {
            if (request.kind() == RequestRecord.Kind.UPLOAD) {
                assertThatCode(() -> writer.write("out/file", "else")).doesNotThrowAnyException();
            }
        });
        writer.store();
        build.close();
        assertThat(writer.sharing(BuildResources.none()).load().hit()).isTrue();
        assertThat(writer.path("out/file")).hasContent("work");
    }

    @Test
    void aLaterGoalOnTheSameEntryWaitsForIt() {
        laterStepsDone.complete(null);
        store.server()
                .faults()
                .always(request -> request.kind() == RequestRecord.Kind.UPLOAD, Fault.delay(Duration.ofMillis(100)));
        writer.store();
        assertThat(reader.sharing(build).load().hit()).isTrue();
        build.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUncompressedStoreOrOneWithNoEndToWaitAtHappensAtOnce(boolean uncompressed) {
        laterStepsDone.complete(null);
        (uncompressed ? writer.set("compression", "none") : writer.sharing(BuildResources.none())).store();
        assertThat(writer.log().text()).contains("deps: stored").doesNotContain("background");
        build.close();
    }
}
