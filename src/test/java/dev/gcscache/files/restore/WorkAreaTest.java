package dev.gcscache.files.restore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The system drops a process's lock on a file when any of its channels on that file is closed. */
class WorkAreaTest {
    @TempDir
    Path temp;

    /** Tries once to claim an area. */
    public static final class Rival {
        private Rival() {}

        public static boolean claims(Path directory) throws IOException {
            AtomicInteger tries = new AtomicInteger();
            WorkArea area = WorkArea.claimWhile(directory, () -> tries.incrementAndGet() == 1, () -> {});
            if (area != null) {
                area.release();
            }
            return area != null;
        }

        public static void main(String[] arguments) throws IOException {
            System.out.println("claimed: " + claims(Path.of(arguments[0])));
        }
    }

    @Test
    void theLockOutlastsATryFromAnotherClassLoader() throws Exception {
        Path directory = temp.resolve("area");
        try (URLClassLoader other = anotherClassLoader()) {
            var claims = other.loadClass(Rival.class.getName()).getMethod("claims", Path.class);
            WorkArea held = WorkArea.claim(directory, () -> {});

            assertThat(claims.invoke(null, directory)).isEqualTo(false);
            assertThat(new ChildJvm(temp).run(Rival.class, directory.toString()))
                    .contains("claimed: false");

            held.release();
            assertThat(claims.invoke(null, directory)).isEqualTo(true);
        }
        assertThat(directory).doesNotExist();
    }

    @Test
    void theLockOutlastsATryByAnotherPath() throws Exception {
        Path directory = temp.resolve("area");
        WorkArea held = WorkArea.claim(directory, () -> {});

        assertThat(Rival.claims(
                        Files.createSymbolicLink(temp.resolve("link"), temp).resolve("area")))
                .isFalse();
        assertThat(new ChildJvm(temp).run(Rival.class, directory.toString())).contains("claimed: false");

        held.release();
    }

    private static URLClassLoader anotherClassLoader() throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String element : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            urls.add(Path.of(element).toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
