package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.session.BuildResources;
import dev.gcscache.session.Session;
import dev.gcscache.settings.StoreSettings;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the goals of one build share, and what they may take from an earlier moment. */
@Timeout(60)
class ReadAheadTest extends TwoMachines {
    private final BuildResources build = BuildResources.lasting();

    @BeforeEach
    void share() throws IOException {
        setOnBoth("checksumValue", "1");
        writer.write("out/file", "first");
        reader.sharing(build);
    }

    @AfterEach
    void end() {
        build.close();
    }

    private void readAhead() throws IOException {
        store.server().clearRequests();
        reader.goals().prepare(true);
        reader.set("maxAttempts");
        Session.run(
                StoreSettings.read(reader.options(), reader.build()),
                reader.build(),
                "wait",
                session -> session.readAhead().entry(new Coordinates("shop", "main", "deps")));
    }

    @Test
    void aSmallHitNeedsNoRequestOfItsOwn() throws IOException {
        writer.store();
        readAhead();
        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.path("out/file")).hasContent("first");
        assertThat(store.server().requests()).hasSize(2);
    }

    @Test
    void aWrongGuessOfTheVersionDoesNoHarm() throws IOException {
        writer.store();
        writer.write("out/file", "second").set("checksumValue", "2").store();
        readAhead();
        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.path("out/file")).hasContent("first");
    }

    @Test
    void anArchiveThatArrivedDamagedIsFetchedAgain() throws IOException {
        writer.store();
        store.server().faults().once(request -> request.object().endsWith(".tar.gz"), Fault.flipBit());
        readAhead();
        assertThat(reader.load().hit()).isTrue();
        assertThat(reader.log().warnings()).isEmpty();
    }

    @Test
    void theLatestVersionIsAlwaysAskedFor() throws IOException {
        writer.store();
        readAhead();
        writer.write("out/file", "second").set("checksumValue", "2").store();
        reader.set("checksumValue").load();
        assertThat(reader.path("out/file")).hasContent("second");
    }

    @Test
    void aStoreOfTheSameBuildIsSeen() throws IOException {
        readAhead();
        writer.sharing(build).store();
        assertThat(reader.load().hit()).isTrue();
    }

    @Test
    void aMissFromLongAgoIsAskedAgain() throws Exception {
        readAhead();
        writer.store();
        Thread.sleep(2100);
        assertThat(reader.load().hit()).isTrue();
    }

    @Test
    void aFailureIsLeftToTheGoal() throws IOException {
        writer.store();
        store.server().faults().once(request -> true, Fault.status(503));
        readAhead();
        assertThat(reader.load().hit()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"skip,true", "branch,${later}", "compression,rar"})
    void nothingIsAskedForAGoalThatIsNotSettled(String parameter, String value) {
        reader.set(parameter, value).goals().prepare(true);
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("gcs-cache"));
    }

    @Test
    void directoriesThatAreUpToDateStillNeedNoRequest() throws IOException {
        writer.store();
        reader.load();
        readAhead();
        assertThat(reader.load().hit()).isTrue();
        assertThat(store.server().requests()).isEmpty();
    }

    @Test
    void goalsShareTheTokenAndTheConnectionUntilTheKeyChanges() throws IOException {
        reader.write("key.json", store.server().accounts().serviceAccountKey("one@p.iam.gserviceaccount.com"))
                .set("keyConfigFile", "key.json");
        reader.load();
        reader.set("cacheName", "other").load();
        assertThat(store.server().requests(RequestRecord.Kind.TOKEN)).hasSize(1);
        assertThat(store.server().openConnections()).isEqualTo(1);

        reader.write("key.json", store.server().accounts().serviceAccountKey("two@p.iam.gserviceaccount.com"))
                .load();
        assertThat(store.server().requests(RequestRecord.Kind.DOWNLOAD))
                .last()
                .extracting(RequestRecord::principal)
                .asString()
                .contains("two@");
    }
}
