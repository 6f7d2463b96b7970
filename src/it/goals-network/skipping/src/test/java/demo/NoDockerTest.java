package demo;

import static org.junit.jupiter.api.Assertions.assertFalse;

import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;

class NoDockerTest {
    @Test
    void givesUpWithoutASkip() {
        OnlyDockerHost.install();
        assertFalse(DockerClientFactory.instance().isDockerAvailable());
    }
}
