package dev.gcscache.goals.outputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.Tasks;
import dev.gcscache.testing.RecordingReporter;
import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files of earlier builds a build starts without. */
class BuildDirectoryTest {
    @TempDir
    Path root;

    private final Map<String, String> properties = new HashMap<>();
    private final SortedSet<String> profiles = new TreeSet<>();
    private final List<Path> dependencies = new ArrayList<>();
    private final List<ModuleState> upstream = new ArrayList<>();
    private BuildDirectory directory;

    private record Goal(BuildDirectory.Execution execution, Tasks.Task work) {}

    @BeforeEach
    void writeSources() throws IOException {
        write("pom.xml", "");
        write("src/a.txt", "a");
    }

    private Path path(String name) {
        return root.resolve("module").resolve(name);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(path(name).getParent());
        Files.writeString(path(name), text);
    }

    private static Goal goal(String id, Tasks.Task work) {
        return new Goal(new BuildDirectory.Execution(id, "package", false, List.of()), work);
    }

    /** As goals that go by their own notes do, it takes any file that is there for current. */
    private Goal lazy(String id, String name, String text) {
        return goal(id, () -> {
            if (!Files.exists(path(name))) {
                write(name, text);
            }
        });
    }

    private Goal appending(String id, String name) {
        return goal(id, () -> write(name, Files.readString(path(name)) + "+"));
    }

    private void build(Goal... goals) throws IOException {
        // Files get their times from a coarser clock.
        CancelledException.sleep(Duration.ofMillis(15));
        ModuleLayout layout = ModuleLayout.conventional(path(""), Instant.now());
        CancelledException.sleep(Duration.ofMillis(15));
        directory = BuildDirectory.of(
                        path(""),
                        layout,
                        ModuleState.of(path(""), layout, List.of(path("pom.xml")), profiles, properties, upstream),
                        ModuleRecords.read(root.resolve("home"), path(""), new RecordingReporter()),
                        List.of(path("target/repository")))
                .orElseThrow();
        directory.clear(Stream.of(goals).map(Goal::execution).toList(), phase -> goals.length > 0);
        for (Goal goal : goals) {
            directory.begin(goal.execution);
            goal.work.run();
            directory.end(goal.execution, true, dependencies);
        }
        directory.save();
    }

    @Test
    void aGoalKeepsItsFilesWhileNothingChanges() throws IOException {
        build(lazy("jar", "target/a.jar", "one"));
        properties.put("test", "OneTest");
        write(".flattened-pom.xml", "");
        write("child/pom.xml", "");

        build(lazy("jar", "target/a.jar", "two"));

        assertThat(path("target/a.jar")).hasContent("one");
    }

    @ParameterizedTest
    @ValueSource(strings = {"source", "pom", "property", "profile", "upstream", "snapshot", "foreign", "product"})
    void afterAChangeItStartsWithoutThem(String change) throws IOException {
        dependencies.add(Files.writeString(root.resolve("snapshot.jar"), "1"));
        build(lazy("generate", "target/old/a.txt", ""), lazy("jar", "target/a.jar", "one"));
        switch (change) {
            case "source" -> Files.delete(path("src/a.txt"));
            case "pom" -> write("pom.xml", "other");
            case "property" -> properties.put("flavour", "mint");
            case "profile" -> profiles.add("lean");
            case "upstream" -> upstream.add(new ModuleState("other", "", 0));
            case "snapshot" -> Files.writeString(dependencies.get(0), "22");
            case "foreign" -> write("target/ui.js", "by npm");
            default -> write("target/old/a.txt", "by an IDE");
        }

        build(lazy("generate", "target/new/a.txt", ""), lazy("jar", "target/a.jar", "two"));

        assertThat(path("target").toFile().list((folder, name) -> !name.equals("ui.js")))
                .containsOnly("new", "a.jar");
        assertThat(path("target/a.jar")).hasContent("two");
    }

    @Test
    void theFileOfAForkedGoalIsNoChange() throws IOException {
        for (String text : List.of("one", "other")) {
            build(lazy("jar", "target/a.jar", text));
            write("target/pmd.xml", text);
            BuildDirectory.Execution check = goal("check", () -> {}).execution;
            directory.begin(check);
            directory.end(check, true, dependencies);
            directory.save();
        }

        assertThat(path("target/a.jar")).hasContent("one");
    }

    @Test
    void aFileThatTwoGoalsWriteIsMadeAnewInEachBuild() throws IOException {
        for (String text : List.of("one", "two", "three")) {
            build(
                    lazy("other", "target/other", text),
                    lazy("jar", "target/a.jar", text),
                    appending("shade", "target/a.jar"));

            assertThat(path("target/a.jar")).hasContent(text + "+");
            assertThat(path("target/other")).hasContent("one");
        }
    }

    @Test
    void whatAShorterBuildLeavesOutStaysUntilItsGoalComes() throws IOException {
        Goal compile = new Goal(new BuildDirectory.Execution("compile", "compile", false, List.of()), () -> {});
        build(compile, lazy("jar", "target/a.jar", "one"));
        write("src/a.txt", "changed");

        build();
        assertThat(path("target/a.jar")).hasContent("one");

        build(compile, lazy("jar", "target/a.jar", "two"));
        assertThat(path("target/a.jar")).hasContent("two");
    }

    @Test
    void theFilesOfASkippedGoalAndOfAnotherProfileStayAndThoseOfARemovedGoalGo() throws IOException {
        profiles.add("docs");
        build(lazy("docs", "target/docs", ""));
        profiles.clear();
        build(lazy("npm", "target/static", ""), lazy("removed", "target/removed", ""));
        write("pom.xml", "other");

        build(new Goal(new BuildDirectory.Execution("npm", "package", true, List.of()), () -> {}));

        assertThat(path("target").toFile().list()).containsOnly("docs", "static");
    }

    @Test
    void reportsCoverageAndTheRepositoryStay() throws IOException {
        BuildDirectory.Execution tests =
                new BuildDirectory.Execution("test", "test", false, List.of(path("target/reports")));
        build(new Goal(tests, () -> {
            for (String name : List.of("reports/A.xml", "jacoco.exec", "repository/a.jar", "left.txt")) {
                write("target/" + name, "");
            }
        }));
        write("src/a.txt", "changed");

        build(new Goal(tests, () -> {}));

        assertThat(path("target").toFile().list()).containsOnly("reports", "jacoco.exec", "repository");
        assertThat(path("target/reports/A.xml")).exists();
    }

    @Test
    void aFileOfUnknownOriginIsNeverDeletedAndLooksOutdated() throws IOException {
        write("target/mine.txt", "mine");
        write("target/notes", "");
        Files.setLastModifiedTime(
                path("target/mine.txt"), FileTime.from(Instant.now().minusSeconds(1)));

        build(
                goal(
                        "look",
                        () -> assertThat(path("target/notes").toFile().lastModified())
                                .isLessThan(path("pom.xml").toFile().lastModified())
                                .isGreaterThan(path("target/mine.txt").toFile().lastModified())),
                appending("edit", "target/mine.txt"));
        write("src/a.txt", "changed");
        build(goal("look", () -> {}), appending("edit", "target/mine.txt"));

        assertThat(path("target/mine.txt")).hasContent("mine++");
    }

    @Test
    void filesStayWithTheNoteThatABuildWithoutTheCacheHasLeft() throws IOException {
        build(goal("unpack", () -> {
            for (String name : List.of("same.class", "changed.class", "1.marker")) {
                write("target/" + name, "1");
            }
        }));
        write("target/changed.class", "22");
        write("target/2.marker", "");

        build(goal("unpack", () -> {}));

        assertThat(path("target").toFile().list()).contains("same.class", "changed.class", "2.marker");
    }

    @Test
    void nothingIsDeletedBehindALink() throws IOException {
        build(lazy("generate", "target/out/a.txt", "made"));
        Files.move(path("target/out"), root.resolve("elsewhere"));
        Files.createSymbolicLink(path("target/out"), root.resolve("elsewhere"));

        build(goal("generate", () -> {}));

        assertThat(root.resolve("elsewhere/a.txt")).hasContent("made");
    }

    @Test
    void theFilesOfAnInterruptedGoalAreItsOwn() throws IOException {
        assertThatThrownBy(() -> build(goal("generate", () -> {
                    write("target/half", "");
                    directory.save();
                    throw new IllegalStateException("interrupted");
                })))
                .hasMessage("interrupted");

        build(lazy("generate", "target/whole", ""));

        assertThat(path("target").toFile().list()).containsOnly("whole");
    }

    @Test
    void theyStayItsOwnIfItsForkWritesOnAfterTheNotesWereSaved() throws IOException {
        assertThatThrownBy(() -> build(goal("generate", () -> {
                    write("target/half", "");
                    write("target/log", "");
                    directory.save();
                    write("target/log", "killed");
                    write("target/dump", "");
                    throw new IllegalStateException("interrupted");
                })))
                .hasMessage("interrupted");

        build(lazy("generate", "target/whole", ""));

        assertThat(path("target").toFile().list()).containsOnly("whole", "dump");
    }
}
