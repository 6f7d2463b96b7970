package dev.gcscache.faults;

import dev.gcscache.fake.FakeBucket;
import dev.gcscache.fake.FakeGcs;
import dev.gcscache.fake.Faults;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.session.Build;
import dev.gcscache.session.Session;
import dev.gcscache.settings.StoreSettings;
import dev.gcscache.store.NewObject;
import dev.gcscache.store.ObjectInfo;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A machine with a bucket. After each test, nothing of its work may be left running. */
@Timeout(120)
abstract class BucketFixture {
    static final String CI = "ci@acme.iam.gserviceaccount.com";
    static final byte[] SMALL = Trees.noise(1000, 1);
    static final NewObject.Attributes BINARY = NewObject.Attributes.usedNow(NewObject.Attributes.BINARY);

    TestStore store;
    FakeGcs server;
    FakeBucket bucket;
    Faults faults;
    Workspace machine;

    @BeforeEach
    void start(@TempDir Path temp) throws IOException {
        store = new TestStore(TestStore.Type.BUCKET, temp);
        server = store.server();
        bucket = store.bucket();
        faults = server.faults();
        machine = store.machine();
    }

    @AfterEach
    void nothingIsLeft() throws IOException {
        try {
            Leftovers.assertNone(server, machine);
        } finally {
            server.close();
        }
    }

    static Predicate<RequestRecord> any() {
        return request -> true;
    }

    static Predicate<RequestRecord> any(RequestRecord.Kind kind) {
        return request -> request.kind() == kind;
    }

    void signIn() throws IOException {
        bucket.requireSignIn();
        machine.write("key.json", server.accounts().userKey(CI)).set("keyConfigFile", "key.json");
    }

    <T> T inSession(Session.Action<T> work) {
        Build build = machine.build();
        return Session.run(StoreSettings.read(machine.options(), build), build, "test", work);
    }

    Optional<ObjectInfo> stat() {
        return inSession(session -> session.store().stat("o"));
    }

    ObjectInfo put(byte[] bytes) {
        return inSession(session -> session.store().put(NewObject.of("o", ObjectStore.ABSENT, bytes, BINARY), bytes));
    }

    byte[] read(long generation, int size) {
        ByteBuffer into = ByteBuffer.allocate(size);
        return inSession(session -> {
            session.store().read("o", generation, 0, into);
            return into.array();
        });
    }
}
