package demo;

import static org.junit.jupiter.api.Assertions.fail;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class BTest {
    /** Surefire cannot write the report, as on a full disk. */
    @Test
    void fails() throws Exception {
        Files.createDirectories(Path.of("target/surefire-reports/TEST-demo.BTest.xml/taken"));
        fail();
    }
}
