package demo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.BindMode;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.utility.MountableFile;

class PinnedTest {
    @Test
    void talksToItsContainer() throws Exception {
        OnlyDockerHost.install();
        try (GenericContainer<?> container = new GenericContainer<>("example/database@sha256:" + "0123".repeat(16))) {
            container
                    .withExposedPorts(8080)
                    .withReuse(true)
                    .withNetwork(Network.newNetwork())
                    .withCopyToContainer(MountableFile.forHostPath("../data/copied.txt"), "/copied.txt")
                    .withFileSystemBind("../data/mounted", "/mounted", BindMode.READ_ONLY)
                    .start();
            try (Socket socket = new Socket(container.getHost(), container.getMappedPort(8080))) {
                socket.getOutputStream().write('\n');
                assertEquals('A', socket.getInputStream().read());
            }
        }
    }
}
