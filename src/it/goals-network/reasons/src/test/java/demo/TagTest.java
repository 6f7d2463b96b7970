package demo;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.images.builder.ImageFromDockerfile;

class TagTest {
    @Test
    void startsWhatNoDigestPins() {
        OnlyDockerHost.install();
        new GenericContainer<>("example/database:17")
                .withFileSystemBind("../data/mounted", "/mounted")
                .start();
        new GenericContainer<>(new ImageFromDockerfile()
                        .withFileFromString("Dockerfile", "FROM scratch")
                        .withFileFromPath("copied.txt", Path.of("../data/copied.txt")))
                .start();
    }
}
