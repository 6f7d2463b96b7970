package dev.gcscache.store.gcs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.fake.Accounts;
import dev.gcscache.fake.FakeBucket;
import dev.gcscache.fake.FakeGcs;
import dev.gcscache.fake.RequestRecord.Kind;
import dev.gcscache.store.http.HttpProxy;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A module and a private bucket. After each test, no line of the log and no failure may have shown a secret. */
abstract class SignInFixture {
    static final String ROBOT = "robot@fake-project.iam.gserviceaccount.com";
    static final String ANN = "ann@example.com";

    /** Stands for any secret that a test makes up. */
    static final String SECRET = "s3cr3t";

    FakeGcs gcs;
    FakeBucket bucket;
    Accounts accounts;
    Workspace work;

    private final List<String> shown = new ArrayList<>();
    private SSLContext defaultContext;

    @BeforeEach
    void start(@TempDir Path temp) throws IOException, NoSuchAlgorithmException {
        gcs = FakeGcs.start();
        accounts = gcs.accounts();
        bucket = gcs.createBucket("team").requireSignIn();
        defaultContext = SSLContext.getDefault();
        SSLContext.setDefault(gcs.sslContext());
        work = new Workspace(temp)
                .on(gcs, "team")
                // A request for any other host ends at the fake too, instead of leaving the machine.
                .proxy(new HttpProxy("http", "127.0.0.1", gcs.port(), null, null, "127.0.0.1"))
                .variable("GCE_METADATA_HOST", "127.0.0.1:" + gcs.port())
                .set("maxAttempts", "2")
                .set("failOnError", "true")
                .set("directories", "out")
                .write("out/file", "content");
    }

    @AfterEach
    void stopAndCheckSecrets() {
        gcs.close();
        SSLContext.setDefault(defaultContext);
        shown.addAll(work.log().all());
        assertThat(String.join("\n", shown))
                .doesNotContain(
                        SECRET,
                        "ya29.",
                        "1//fake-",
                        "fake-client-secret",
                        "subject-",
                        "PRIVATE KEY",
                        "MII",
                        "eyJ",
                        "upload_id");
    }

    /** Writes a key into the module, and returns its path. */
    String keyFile(String name, String key) throws IOException {
        return work.write(name, key).path(name).toString();
    }

    void auth(boolean typed) {
        shown.addAll(work.log().all());
        work.goals().auth(typed);
    }

    /** Who the bucket sees when a load runs. */
    String caller() {
        shown.addAll(work.log().all());
        gcs.clearRequests();
        work.load();
        String principal = gcs.requests(Kind.GET).isEmpty()
                ? gcs.requests(Kind.DOWNLOAD).get(0).principal()
                : gcs.requests(Kind.GET).get(0).principal();
        return principal.substring(principal.indexOf(':') + 1);
    }

    AbstractThrowableAssert<?, ? extends Throwable> assertFails(ThrowingCallable goal) {
        shown.addAll(work.log().all());
        return assertThatThrownBy(goal)
                .isInstanceOf(CacheException.class)
                .satisfies(failure -> shown.add(failure.getMessage()));
    }
}
