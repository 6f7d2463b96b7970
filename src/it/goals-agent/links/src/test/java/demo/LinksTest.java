package demo;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class LinksTest {
    @Test
    void resolves() throws Exception {
        assertNotNull(Path.of("current").toRealPath());
        assertNotNull(new File("latest/notes.txt").getCanonicalPath());
    }
}
