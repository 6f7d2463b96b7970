package dev.gcscache.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import dev.gcscache.fake.RequestRecord;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class VanishedPartsTest extends BucketFixture {
    @Test
    void aStoreWhoseStagedPartsVanishUploadsThemAgain() throws IOException {
        machine.write("out/file", "old").set("directories", "out").set("timeout", "60s");
        Files.write(machine.path("out/large"), Trees.noise(5 << 20, 1));
        faults.intercept(request -> {
            if (request.kind() == RequestRecord.Kind.COMPOSE
                    && server.requests(request.kind()).size() == 1) {
                bucket.names().stream().filter(Coordinates::isStaged).forEach(bucket::remove);
            }
        });
        machine.store();
        assertThat(server.requests(RequestRecord.Kind.COMPOSE)).hasSize(2);
        assertThat(bucket.names()).contains("shop/metadata/main/deps.json");
    }
}
