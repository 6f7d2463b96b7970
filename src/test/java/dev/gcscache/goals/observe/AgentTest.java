package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.agent.Event;
import dev.gcscache.testing.ChildJvm;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Permission;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The agent in JVMs of its own: on this JDK, and on the newest one of the machine. */
class AgentTest {
    @TempDir
    Path root;

    static Stream<String> jdks() throws IOException {
        try (InputStream out = new ProcessBuilder(".ci/newest-jdk").start().getInputStream()) {
            return Stream.of(System.getProperty("java.home"), new String(out.readAllBytes(), UTF_8).strip())
                    .filter(home -> !home.isEmpty())
                    .distinct();
        }
    }

    private Observation observe(String jdk, List<Path> watched, Class<?> main, String... arguments) throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        new ChildJvm(root)
                .on(Path.of(jdk))
                .option(Observation.prepare(AgentJar.in(root), folder, watched))
                .run(main, arguments);
        return Observation.read(folder);
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void everyWayOfReadingIsSeen(String jdk) throws Exception {
        Map<String, WaysOfReading.Way> ways = new LinkedHashMap<>(WaysOfReading.ALL);
        ways.values().removeIf(way -> way.kind().equals("alone"));
        List<Path> watched = new ArrayList<>();
        for (String name : ways.keySet()) {
            switch (ways.get(name).kind()) {
                case "folder" -> Files.createDirectory(root.resolve(name));
                case "jar" -> jar(name);
                case "watched", "entry" -> watched.add(jar(name));
                default -> Files.writeString(root.resolve(name), "text");
            }
        }
        Observation seen =
                observe(jdk, watched, WaysOfReading.class, ways.keySet().toArray(String[]::new));
        assertThat(ways).allSatisfy((name, way) -> {
            switch (way.kind()) {
                case "setting" -> assertThat(seen.texts(way.event())).as(name).contains(name);
                case "entry" -> {
                    assertThat(seen.on(root.resolve(name).resolve("item")))
                            .as(name)
                            .contains(way.event());
                    assertThat(seen.on(root.resolve(name)))
                            .as("the whole jar of %s", name)
                            .doesNotContain(Event.READ, Event.LISTED);
                }
                default -> assertThat(seen.on(root.resolve(name))).as(name).contains(way.event());
            }
        });
        assertThat(List.of(Event.ALL_VARIABLES, Event.ALL_PROPERTIES, Event.BLIND))
                .allMatch(event -> seen.texts(event).isEmpty());
    }

    private Path jar(String name) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(root.resolve(name)))) {
            zip.putNextEntry(new ZipEntry("item"));
        }
        return root.resolve(name);
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void goingThroughAllSettingsIsSeen(String jdk) throws Exception {
        for (Map.Entry<String, WaysOfReading.Way> way : WaysOfReading.ALL.entrySet()) {
            if (way.getValue().kind().equals("alone")) {
                assertThat(observe(jdk, List.of(), WaysOfReading.class, way.getKey())
                                .texts(way.getValue().event()))
                        .as(way.getKey())
                        .isNotEmpty();
            }
        }
    }

    static final class Outside {
        public static void main(String[] none) throws Exception {
            Runtime.getRuntime().exec(new String[] {"true"}).waitFor();
            try {
                System.load(Path.of("library.so").toAbsolutePath().toString());
            } catch (UnsatisfiedLinkError absent) {
                // The attempt is what counts.
            }
        }
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void programsAndNativeCodeAreSeen(String jdk) throws Exception {
        Observation seen = observe(jdk, List.of(), Outside.class);

        assertThat(seen.texts(Event.PROGRAM)).containsExactly("true");
        assertThat(seen.on(root.resolve("library.so"))).contains(Event.LOADED);
    }

    /** Asks for the date in a zone of its own for each way. */
    static final class Dates {
        public static void main(String[] none) {
            TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
            System.out.print(List.of(
                    LocalDate.now(),
                    LocalDate.now(ZoneId.of("Europe/Oslo")),
                    Year.now(Clock.system(ZoneId.of("Europe/Rome"))),
                    Calendar.getInstance(TimeZone.getTimeZone("America/Lima"), Locale.ROOT),
                    new GregorianCalendar(TimeZone.getTimeZone("Africa/Cairo")),
                    LocalDate.now(Clock.fixed(Instant.EPOCH, ZoneId.of("Asia/Seoul")))));
        }
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void theDateCountsInTheZoneInWhichAWatchedClassAsksForIt(String jdk) throws Exception {
        Path classes = Path.of("target/test-classes").toAbsolutePath();
        Observation seen = observe(jdk, List.of(classes), Dates.class);

        assertThat(seen.texts(Event.DATE))
                .map(text -> text.replace("\n" + classes, ""))
                .containsOnly("", "Europe/Oslo", "Europe/Rome", "America/Lima", "Africa/Cairo");
        assertThat(seen.texts(Event.ZONE)).containsOnly("Asia/Tokyo");
    }

    /** Prints each check that it is asked for, and refuses all reads. */
    @SuppressWarnings("removal")
    static final class Guarded extends SecurityManager {
        private final List<String> checks = new ArrayList<>();

        @Override
        public void checkPermission(Permission permission) {
            checks.add(permission.getName());
            if (permission.getActions().equals("read")) {
                throw new SecurityException(permission.getName());
            }
        }

        public static void main(String[] none) throws IOException {
            Guarded manager = new Guarded();
            new FileOutputStream("early.txt").close();
            System.setSecurityManager(manager);
            new FileOutputStream("written.txt").close();
            System.out.print("checked: ");
            System.out.print(manager.checks);
        }
    }

    @Test
    @EnabledForJreRange(max = JRE.JAVA_17)
    void aSecurityManagerSeesWhatItWouldWithoutTheAgent() throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        String plain = new ChildJvm(root).run(Guarded.class);

        assertThat(new ChildJvm(root)
                        .option(Observation.prepare(AgentJar.in(root), folder, List.of()))
                        .run(Guarded.class))
                .contains("written.txt")
                .isEqualTo(plain);
        Observation seen = Observation.read(folder);
        assertThat(seen.on(root.resolve("written.txt"))).containsOnly(Event.WROTE);
        assertThat(seen.texts(Event.BLIND)).isEmpty();
    }

    /** Asks for as many absent files as it is told in each of as many folders, and writes files into a new one. */
    static final class Many {
        public static void main(String[] numbers) throws IOException {
            for (int folder = 0; folder < Integer.parseInt(numbers[0]); folder++) {
                for (int file = 0; file < Integer.parseInt(numbers[1]); file++) {
                    new File("data" + folder + "/absent" + file).exists();
                }
            }
            new File("data0/present").exists();
            Files.writeString(Files.createDirectory(Path.of("made")).resolve("file"), "");
        }
    }

    @Test
    void oneNoteStandsForManyAbsentFilesAndForAllInANewFolder() throws Exception {
        Files.writeString(Files.createDirectory(root.resolve("data0")).resolve("present"), "");
        Observation seen = observe(System.getProperty("java.home"), List.of(), Many.class, "2", "3000");

        assertThat(seen.on(root.resolve("data0"))).containsOnly(Event.LISTED);
        assertThat(seen.on(root.resolve("data0/present"))).containsOnly(Event.ASKED);
        assertThat(seen.before).containsEntry(root.resolve("data1"), Event.ABSENT);
        assertThat(seen.on(root.resolve("made"))).containsOnly(Event.WROTE);
        assertThat(seen.paths.keySet()).hasSizeBetween(2000, 2500).doesNotContain(root.resolve("made/file"));
    }

    @ParameterizedTest
    @CsvSource({"16m, a sixteenth of its heap", "1g, more than 50"})
    void pastItsLimitsTheAgentKeepsNothing(String heap, String reason) throws Exception {
        Path folder = Files.createTempDirectory(root, "events");
        new ChildJvm(root)
                .option("-Xmx" + heap)
                .option(Observation.prepare(AgentJar.in(root), folder, List.of()))
                .run(Many.class, "70", "900");

        Observation seen = Observation.read(folder);
        assertThat(seen.paths).isEmpty();
        assertThat(seen.texts(Event.BLIND)).singleElement().asString().contains(reason);
    }

    /** Reads a property, and prints how much the agent has written by then. */
    static final class Early {
        public static void main(String[] folder) throws IOException {
            System.getProperty("asked");
            System.out.print(Files.size(Path.of(folder[0], "0.events")));
        }
    }

    /** BlockHound fails a test if one of its threads writes to a file. */
    @Test
    void theAgentWritesNothingWhileTheTestsRun() throws Exception {
        Path folder = Files.createTempDirectory(root, "events");

        assertThat(new ChildJvm(root)
                        .option(Observation.prepare(AgentJar.in(root), folder, List.of()))
                        .run(Early.class, folder.toString()))
                .isEqualTo("0");
        assertThat(Observation.read(folder).texts(Event.PROPERTY)).contains("asked");
    }

    @Test
    void theFolderMayHaveAnyNameInAnyLocale() throws Exception {
        Path folder = Files.createDirectory(Path.of(URI.create(root.toUri() + "caf%C3%A9%20@$a@='")));
        String option = Observation.prepare(AgentJar.in(root), folder, List.of());
        new ChildJvm(root).variable("LC_ALL", "C").option(option).run(WaysOfReading.class, "getenv");

        assertThat(option).endsWith("/caf%C3%A9%20%40%24a%40%3D%27/");
        assertThat(Observation.read(folder).texts(Event.VARIABLE)).contains("getenv");
    }

    @Test
    void anAgentThatCannotStartLeavesTheProgramAlone() throws Exception {
        assertThat(new ChildJvm(root)
                        .option("-javaagent:" + AgentJar.in(root) + "="
                                + root.resolve("gone").toUri())
                        .run(WaysOfReading.class, "getenv"))
                .isEmpty();
    }
}
