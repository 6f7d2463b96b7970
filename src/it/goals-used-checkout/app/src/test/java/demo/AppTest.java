package demo;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class AppTest {
    @Test
    void worksInAFolderThatWasMadeForIt() throws Exception {
        String mode = System.getenv("MODE");
        Files.writeString(Path.of("target/work/" + mode), "");
        Files.deleteIfExists(Path.of("target/left.txt"));
        if (!mode.equals("tidy")) {
            Files.writeString(Path.of("target/left.txt"), mode);
        }
        if (mode.equals("interrupt")) {
            ProcessHandle maven = ProcessHandle.current().parent().orElseThrow();
            while (!maven.info().command().orElseThrow().endsWith("java")) {
                maven = maven.parent().orElseThrow();
            }
            maven.destroy();
            Thread.sleep(60_000);
        }
    }
}
