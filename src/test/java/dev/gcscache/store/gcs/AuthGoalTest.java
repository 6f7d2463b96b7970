package dev.gcscache.store.gcs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gcscache.fake.Accounts;
import dev.gcscache.fake.Fault;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuthGoalTest extends SignInFixture {
    private Path saved;

    @BeforeEach
    void nameAKey() throws IOException {
        saved = work.home().resolve("credentials.json");
        bucket.publicRead();
        work.inOneBuild().set("keyConfigFile", keyFile("key.json", accounts.serviceAccountKey(ROBOT)));
    }

    @ParameterizedTest
    @CsvSource({"true, '', true", "false, '', false", "true, false, false", "false, TRUE, true"})
    void savesTheKeyWhenTypedUnlessPersistSaysOtherwise(boolean typed, String persist, boolean kept)
            throws IOException {
        work.set("persist", persist);

        auth(typed);

        assertThat(work.log().text())
                .isEqualTo("[INFO] Signed in as " + ROBOT
                        + (kept ? "; the key is saved in " + saved + "." : " for this build."));
        Files.delete(work.set("keyConfigFile").path("key.json"));
        assertThat(caller()).isEqualTo(ROBOT);
        work.inOneBuild();
        assertThat(caller()).isEqualTo(kept ? ROBOT : Accounts.ANONYMOUS);
    }

    @Test
    void onlyItsOwnerReadsTheSavedKeyEvenIfOthersReadTheOneBefore() throws IOException {
        assumeTrue(saved.getFileSystem().supportedFileAttributeViews().contains("posix"));
        auth(true);
        Files.setPosixFilePermissions(saved, PosixFilePermissions.fromString("rw-r--r--"));

        auth(true);

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(saved)))
                .isEqualTo("rw-------");
        assertThat(work.home().toFile().list()).containsExactlyInAnyOrder("credentials.json", "credentials.origin");
    }

    @Test
    void logoutForgetsTheKeyOnDiskAndInTheBuild() {
        auth(true);
        work.set("keyConfigFile").set("logout", "true");

        auth(true);

        assertThat(work.log().text()).contains("Signed out");
        assertThat(saved).doesNotExist();
        assertThat(caller()).isEqualTo(Accounts.ANONYMOUS);
        auth(true);
        assertThat(work.log().text()).contains("No key is saved");
    }

    @Test
    void aRefusedKeyLeavesTheSavedOneAndDoesNotFallBackOnIt() throws IOException {
        auth(true);
        work.set("keyConfigFile", keyFile("ann.json", accounts.userKey(ANN)));
        accounts.revoke(ANN);

        assertFails(() -> auth(true)).hasMessageContainingAll("the login was refused", "invalid_grant");

        assertFails(work.set("keyConfigFile")::load).hasMessageContaining("the login was refused");
        work.inOneBuild();
        assertThat(caller()).isEqualTo(ROBOT);
    }

    @Test
    void needsAKey() {
        work.set("keyConfigFile");

        assertFails(() -> auth(true)).isInstanceOf(ConfigException.class).hasMessageContaining("Set keyConfigFile");
    }

    @Test
    void offlineItNeitherAsksNorSaves() {
        work.offline(true);

        auth(true);

        assertThat(work.log().warnings()).singleElement().asString().contains("offline");
        assertThat(gcs.requests()).isEmpty();
        assertThat(saved).doesNotExist();
    }

    @Test
    void aBusyTokenServiceIsAskedAgain() {
        gcs.faults().nth(1, Fault.status(503));

        auth(false);

        assertThat(gcs.requests()).extracting(RequestRecord::status).containsExactly(503, 200);
    }

    @Test
    void theFileOfASavedKeyStaysOutOfLaterStores() throws IOException {
        work.set("keyConfigFile", keyFile("key.json", accounts.serviceAccountKey(ROBOT)));
        auth(true);

        work.set("keyConfigFile").set("directories").set("compression", "none").store();

        assertThat(bucket.names())
                .anyMatch(name -> name.endsWith("/out/file"))
                .noneMatch(name -> name.endsWith("key.json"));
    }
}
