package dev.gcscache.goals.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ch.qos.logback.core.rolling.Rollover;
import dev.gcscache.agent.Event;
import dev.gcscache.testing.ChildJvm;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the JDK and Logback do with files of their own is no input. */
class HousekeepingTest {
    @TempDir
    Path root;

    private Observation observe(String jdk, Class<?> main) throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        new ChildJvm(root)
                .on(Path.of(jdk))
                .option("-Duser.home=" + root)
                .option("-Djava.awt.headless=true")
                .option(Observation.prepare(AgentJar.in(root), folder, List.of()))
                .run(main);
        return Observation.read(folder);
    }

    static final class Fonts {
        public static void main(String[] none) {
            new TextLayout("fine", new Font(Font.SERIF, Font.PLAIN, 12), new FontRenderContext(null, false, false))
                    .getBounds();
        }
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.goals.observe.AgentTest#jdks")
    void aFontCountsAndTheJdksCacheOfFontsDoesNot(String jdk) throws Exception {
        assumeTrue(
                Files.exists(Path.of(jdk, "lib/libfontmanager.so")) && ChildJvm.works("sh", "-c", "fc-list | grep ttf"),
                "no font is installed");
        for (String cache : List.of("written", "read")) {
            Observation seen = observe(jdk, Fonts.class);

            assertThat(root.resolve(".java/fonts")).isNotEmptyDirectory();
            assertThat(seen.texts(Event.BLIND)).isEmpty();
            assertThat(seen.paths.keySet())
                    .as("where the cache is %s", cache)
                    .noneMatch(path -> path.startsWith(root.resolve(".java")))
                    .anyMatch(path ->
                            path.toString().endsWith(".ttf") && seen.on(path).contains(Event.READ));
        }
    }

    static final class Logs {
        public static void main(String[] none) throws Exception {
            Rollover.of(new File("spring.log").getAbsoluteFile());
            Rollover.of(new File("checked.log").getAbsoluteFile());
            Files.readString(Path.of("checked.log"));
        }
    }

    @Test
    void logbackOnlyWritesItsLogUnlessATestReadsIt() throws Exception {
        Files.writeString(root.resolve("spring.log"), "earlier");
        Observation seen = observe(System.getProperty("java.home"), Logs.class);

        assertThat(seen.on(root.toRealPath().resolve("spring.log"))).containsExactly(Event.WROTE);
        assertThat(seen.on(root.toRealPath())).doesNotContain(Event.LISTED);
        assertThat(seen.on(root.toRealPath().resolve("checked.log"))).contains(Event.READ);
    }
}
