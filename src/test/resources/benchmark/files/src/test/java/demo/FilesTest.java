package demo;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FilesTest {
    @Test
    void absent() {
        for (int i = 0; i < 200_000; i++) {
            new File("src/absent" + i).exists();
        }
    }

    /** Each of these needs a note of its own, and together they are just within the limit. */
    @Test
    void scattered() {
        for (int i = 0; i < 40_000; i++) {
            new File("src/" + i % 100 + "/absent" + i).exists();
        }
    }

    @Test
    void written() throws IOException {
        Path folder = Files.createDirectories(Path.of("target/many"));
        for (int i = 0; i < 100_000; i++) {
            Files.writeString(folder.resolve("file" + i), "text " + i);
        }
    }

    @Test
    void temporary() throws IOException {
        for (int i = 0; i < 300_000; i++) {
            Files.delete(Files.createTempFile("file", ".tmp"));
        }
    }
}
