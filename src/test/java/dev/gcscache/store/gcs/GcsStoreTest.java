package dev.gcscache.store.gcs;

import dev.gcscache.fake.FakeGcs;
import dev.gcscache.session.Build;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.settings.StoreSettings;
import dev.gcscache.store.Location;
import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.ObjectStoreContract;
import dev.gcscache.store.Retrier;
import dev.gcscache.store.RetryingStore;
import dev.gcscache.store.http.Connections;
import dev.gcscache.store.http.Proxies;
import dev.gcscache.testing.Retriers;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the contract on the fake, or on the bucket that {@code -Dcontract.bucketUrl=gs://bucket} names, with {@code
 * contract.keyConfigFile} and {@code contract.endpoint} if needed. Each test has a prefix of its own, and empties it.
 */
class GcsStoreTest extends ObjectStoreContract {
    private FakeGcs fake;
    private Connections connections;
    private ObjectStore store;

    @BeforeEach
    void open(@TempDir Path temp) throws IOException {
        Workspace workspace = new Workspace(temp);
        String bucketUrl = Text.stripToNull(System.getProperty("contract.bucketUrl"));
        if (bucketUrl == null) {
            fake = FakeGcs.start();
            fake.pageSize(2);
            fake.emptyPages(true);
            bucketUrl = fake.createBucket("contract").url();
            workspace.on(fake, "contract");
        } else {
            String key = Text.stripToNull(System.getProperty("contract.keyConfigFile"));
            workspace
                    .set("endpoint", System.getProperty("contract.endpoint", ""))
                    .set(
                            "keyConfigFile",
                            key == null ? "" : Path.of(key).toAbsolutePath().toString())
                    // The service limits how often one name is written.
                    .set("retryDelay")
                    .set("maxRetryDelay");
        }
        Build build = workspace
                .set("bucketUrl", Text.stripSlashes(bucketUrl) + "/contract-" + UUID.randomUUID())
                .build();
        StoreConfig config = StoreSettings.read(workspace.options(), build);
        Retrier retrier = Retriers.of(config.retries(), build.reporter());
        connections = new Connections(new Proxies(List.of(), build.environment()), config.stallTimeout());
        Identity identity = config.credentials(build).find(config.gcs().endpoint(), connections, retrier);
        GcsClient client =
                new GcsClient((Location.Bucket) config.location(), config.gcs(), connections, () -> identity);
        store = new RetryingStore(new GcsStore(client), retrier);
    }

    @AfterEach
    void cleanUp() throws IOException {
        try {
            if (store != null) {
                listing("").forEach(store::deleteUnlessReplaced);
            }
        } finally {
            Optional.ofNullable(connections).ifPresent(Connections::close);
            Optional.ofNullable(fake).ifPresent(FakeGcs::close);
        }
    }

    @Override
    protected ObjectStore store() {
        return store;
    }
}
