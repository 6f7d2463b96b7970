package dev.gcscache.admin;

import dev.gcscache.fake.FakeBucket;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A bucket whose policy decides everything, and a module in which its administrator is signed in. */
abstract class AccessFixture {
    static final String ADMIN = "admin@example.com";
    static final String CI = "ci@acme.iam.gserviceaccount.com";
    static final String MEMBER = "serviceAccount:" + CI;
    static final String GET = "storage.objects.get";
    static final String CREATE = "storage.objects.create";

    @TempDir
    Path temp;

    TestStore store;
    FakeBucket bucket;
    Workspace admin;

    @BeforeEach
    void open() throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        bucket = store.bucket().enforceIam(ADMIN);
        admin = machineOf(ADMIN).set("branch");
    }

    @AfterEach
    void close() {
        store.close();
    }

    Workspace machineOf(String email) throws IOException {
        return store.machine()
                .variable("GOOGLE_OAUTH_ACCESS_TOKEN", store.server().accounts().token(email));
    }

    /** Gives {@link #CI} access to the app, or to a branch of it. */
    void grant(String access, String... branch) {
        bucket.uniformAccess();
        admin.set("members", MEMBER).set("access", access).set("branch", branch);
        grant();
    }

    void grant() {
        admin.goals().grant();
    }

    void revoke() {
        admin.goals().revoke();
    }

    List<String> rolesOf(String member) {
        return bucket.policy()
                .path("bindings")
                .valueStream()
                .filter(binding -> binding.path("members")
                        .valueStream()
                        .anyMatch(name -> name.asText().equals(member)))
                .map(binding -> binding.path("role").asText())
                .toList();
    }

    static boolean isPolicyWrite(RequestRecord request) {
        return request.kind() == RequestRecord.Kind.IAM && request.method().equals("PUT");
    }
}
