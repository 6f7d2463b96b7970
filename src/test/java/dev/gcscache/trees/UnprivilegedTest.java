package dev.gcscache.trees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gcscache.testing.ChildJvm;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** No permission stops root, so a build that runs as root tries the file handling again as another user. */
class UnprivilegedTest {
    @TempDir
    Path temp;

    @BeforeEach
    void needsRoot() throws IOException {
        assumeTrue(Files.getAttribute(temp, "unix:uid").equals(0), "only root can act as two users");
    }

    /** Runs the test classes that it is given. */
    static final class Tests {
        public static void main(String[] names) {
            // JUnit warns of every link that leads out of a temporary directory, which would bury the failures.
            LogManager.getLogManager().reset();
            SummaryGeneratingListener listener = new SummaryGeneratingListener();
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(Stream.of(names)
                                            .map(name -> DiscoverySelectors.selectClass("dev.gcscache." + name))
                                            .toList())
                                    .build(),
                            listener);
            TestExecutionSummary summary = listener.getSummary();
            StringWriter failures = new StringWriter();
            summary.printFailuresTo(new PrintWriter(failures), 20);
            System.out.println(failures + "passed: " + summary.getTestsSucceededCount());
            System.exit(summary.getTotalFailureCount() == 0 ? 0 : 1);
        }
    }

    @Test
    void theFileTreeTestsPass() throws Exception {
        String output = new ChildJvm(temp)
                .option("-Djqwik.database=jqwik-database")
                .unprivileged()
                .run(
                        Tests.class,
                        "files.WalkerTest",
                        "declared.RoundTripTest",
                        "declared.UpToDateTest",
                        "declared.ProtectedPlacesTest",
                        "declared.RepositoryTest",
                        "store.FolderStoreTest",
                        "races.WorkAfterAKillTest",
                        "trees.AwkwardTreeTest",
                        "trees.BadEntryTest",
                        "trees.RandomTreeTest");
        assertThat(output).containsPattern("passed: \\d{3}");
    }

    /** Each argument is a checkout whose {@code out} is or holds a folder of root's. */
    static final class Builds {
        public static void main(String[] checkouts) throws IOException {
            for (String name : checkouts) {
                Workspace writer = machine(name + "-writer", name)
                        .write("out/lib/a", "new")
                        .write("out/b", "new");
                Workspace reader = machine(name, name);
                for (int build = 0; build < 3; build++) {
                    writer.write("out/b", "version " + build).store();
                    assertThat(reader.load().hit())
                            .as("%s: %s", name, reader.log().text())
                            .isTrue();
                    assertThat(reader.log().warnings())
                            .as(name)
                            .hasSize(build == 0 ? 1 : 0)
                            .allMatch(line -> line.contains("another user") && line.contains(".gcs-cache-"));
                    assertThat(Trees.contents(reader.path("out")).entrySet())
                            .filteredOn(file -> !file.getKey().contains(".gcs-cache-"))
                            .containsExactlyElementsOf(
                                    Trees.contents(writer.path("out")).entrySet());
                    reader.write("out/b", "edited").store();
                    assertThat(reader.log().text()).contains("stored 2 files");
                    assertThat(reader.log().warnings()).isEmpty();
                }
                System.out.println(name + " works");
            }
        }

        private static Workspace machine(String name, String story) throws IOException {
            return new Workspace(Path.of(name))
                    .on(Path.of(story + "-store").toAbsolutePath())
                    .set("directories", "out")
                    .set("restoreMode", "replace")
                    .set("excludes", story.startsWith("excluding") ? ".cache/**" : null);
        }
    }

    @Test
    void aFolderOfRootsIsWarnedOfOnceAndStopsNoLoadOrStore() throws Exception {
        Shell.run(temp, """
                checkout() {
                  mkdir -p $1/module/out; [ $2 = . ] || echo old >$1/module/out/ours; chown -R 65534 $1
                  mkdir -p $1/module/out/$2/sub; echo old >$1/module/out/$2/sub/theirs
                  chown -R 0 $1/module/out/$2; chmod $3 $1/module/out/$2
                }
                checkout stray docker 755; checkout closed docker 700; checkout whole . 555
                checkout excluding-stray docker 755; checkout excluding-stored lib 755
                """);
        List<String> checkouts = List.of("stray", "closed", "whole", "excluding-stray", "excluding-stored");
        assertThat(new ChildJvm(temp).unprivileged().run(Builds.class, checkouts.toArray(String[]::new)))
                .contains(checkouts.stream().map(name -> name + " works").toList());
        assertThat(Shell.run(temp, "find . -name ours")).isEmpty();
    }
}
