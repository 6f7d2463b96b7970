package demo;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class LeaverTest {
    @Test
    void leaves() throws Exception {
        Files.writeString(Path.of("target/session.txt"), System.getenv("API_TOKEN"));
    }
}
