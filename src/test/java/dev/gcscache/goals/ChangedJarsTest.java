package dev.gcscache.goals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.testing.Jars;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.springframework.boot.autoconfigure.info.ProjectInfoAutoConfiguration;
import org.springframework.boot.info.InfoProperties;

/** A JVM with the agent uses some jars. Then each of them changes in one way, and gets a new version. */
class ChangedJarsTest extends GoalFixture {
    /** A jar, and its files and attributes. The one called core is a module of the build. */
    private static final String JARS = """
            idle    idle/Idle.class
            lib     lib/Used.class lib/Idle.class lib/used.txt lib/idle.txt
            newer   Multi-Release: newer/Used.class newer/Plain.class META-INF/versions/11/newer/Used.class
            scan    scan/ scan/Idle.class
            told    Implementation-Version: told/Used.class
            opened  Flavour: opened/a.txt
            copied  Flavour: copied/a.txt
            raw     raw/a.txt
            bytes   bytes/a.txt
            located located/Used.class
            spelled spelled/a.txt
            agent   Premain-Class:
            linked  Class-Path:
            core    Flavour: Implementation-Version: core/Used.class
            """;

    /** A jar, what is changed or added in it, and what the miss names. */
    private static final String CHANGES = """
            idle    idle/Idle.class
            idle    idle/New.class
            idle    lib/Used.class                          vendor:idle changed
            lib     lib/Idle.class
            lib     lib/idle.txt
            lib     lib/New.class
            lib     Implementation-Version:
            lib     META-INF/maven/vendor/lib/pom.xml
            lib     lib/Used.class                          vendor:lib changed
            lib     lib/used.txt                            vendor:lib changed
            lib     optional/Wanted.class                   vendor:lib changed
            lib     META-INF/services/java.lang.Runnable    vendor:lib changed
            lib     scan/                                   vendor:lib changed
            lib     Sealed:                                 vendor:lib changed
            lib     Class-Path:                             vendor:lib changed
            newer   META-INF/versions/11/newer/Idle.class
            newer   META-INF/versions/11/newer/Used.class   vendor:newer changed
            newer   META-INF/versions/11/newer/Plain.class  vendor:newer changed
            newer   Multi-Release:                          vendor:newer changed
            scan    scan/Idle.class
            scan    scan/New.class                          vendor:scan changed
            told    Implementation-Title:
            told    Implementation-Version:                 vendor:told changed
            opened  Time:
            opened  Flavour:                                vendor:opened changed
            copied  Time:
            copied  Flavour:                                vendor:copied changed
            raw     Created-By:
            raw     Time:                                   vendor:raw changed
            bytes   other.txt                               vendor:bytes changed
            located other.txt                               vendor:located changed
            spelled other.txt                               vendor:spelled changed
            agent   other.txt                               vendor:agent changed
            linked  other.txt                               vendor:linked changed
            core    Time:
            core    Implementation-Title:
            core    Flavour:                                Flavour in vendor:core/META-INF/MANIFEST.MF changed
            core    Implementation-Version:                 Implementation-Version in vendor:core/
            core    Sealed:                                 the manifest of vendor:core changed
            added   added/New.class
            added   optional/Wanted.class                   vendor:added is new
            added   core/Used.class                         vendor:added is new
            """;

    private String jdk = System.getProperty("java.home");
    private Class<?> main = Application.class;

    /** The project's own code. */
    static final class Application {
        public static void main(String[] none) throws Exception {
            ClassLoader loader = ClassLoader.getSystemClassLoader();
            for (String name : List.of("lib.Used", "newer.Used", "newer.Plain")) {
                Class.forName(name);
            }
            loader.getResource("lib/used.txt").openStream().close();
            loader.getResource("optional/Wanted.class");
            ServiceLoader.load(Runnable.class).findFirst();
            for (URL folder : Collections.list(loader.getResources("scan/"))) {
                ((JarURLConnection) folder.openConnection()).getJarFile().entries();
            }
            Class.forName("told.Used").getPackage().getImplementationVersion();
            Class.forName("core.Used").getPackage().getImplementationVersion();
            for (String name : List.of("opened", "core")) {
                new JarFile(System.getenv(name))
                        .getManifest()
                        .getMainAttributes()
                        .getValue("Flavour");
            }
            ((JarURLConnection) loader.getResource("copied/a.txt").openConnection())
                    .getMainAttributes()
                    .getValue("Flavour");
            JarFile raw = new JarFile(System.getenv("raw"));
            raw.getInputStream(new JarEntry(JarFile.MANIFEST_NAME)).close();
            Files.readAllBytes(Path.of(System.getenv("bytes")));
            Class.forName("located.Used").getProtectionDomain().getCodeSource().getLocation();
            loader.getResource("spelled/a.txt").getPath();
        }
    }

    /** Own code, or that of a library, which asks what is on the class path. */
    static final class Scanner {
        public static void main(String[] none) {
            ClassLoader.getSystemResource("absent");
            System.getProperty("java.class.path");
        }
    }

    static final class Joiner {
        public static void main(String[] none) {
            System.setProperty("place", "" + ClassLoader.getSystemClassLoader().getResource("spelled/a.txt"));
        }
    }

    /** Has Spring Boot read a file of the module and one of core, and then does as it is told. */
    static final class Informed {
        public static void main(String[] use) throws IOException {
            ProjectInfoAutoConfiguration.load("build-info.properties").get("version");
            InfoProperties git = ProjectInfoAutoConfiguration.load("git.properties");
            git.get("commit.id.full");
            if (use[0].equals("all")) {
                git.iterator();
            } else if (use[0].equals("file")) {
                ClassLoader.getSystemResourceAsStream("build-info.properties").close();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "keys, 'build.time=22;git.branch=other', hit",
        "keys, build.version=2, 'miss, build.version in target/classes/build-info.properties changed'",
        "keys, git.commit.id=2, 'miss, git.commit.id in vendor:core/git.properties changed'",
        "all, git.branch=other, 'miss, git.properties changed'",
        "file, build.time=22, 'miss, build-info.properties changed'"
    })
    void theDescriptionOfABuildCountsByTheKeysThatWereAskedFor(String use, String change, String outcome)
            throws IOException {
        main = Informed.class;
        for (String lines : List.of("", change)) {
            String text = ("build.version=1;build.time=1;git.commit.id=1;" + lines).replace(';', '\n');
            FakeGoal goal = goal("", jars -> {
                jars.get("core")
                        .put("git.properties", text.replaceAll("build.*\n?", "").strip());
                List.of(InfoProperties.class, ProjectInfoAutoConfiguration.class)
                        .forEach(type -> jars.get("lib").put(fileOf(type), bytesOf(type)));
            });
            goal.machine.write(
                    "target/classes/build-info.properties",
                    text.replaceAll("git.*\n?", "").strip());
            goal.also = () -> fork(goal, use);
            assertThat(goal.build()).contains(lines.isEmpty() ? "stored 1" : ": " + outcome);
        }
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.goals.observe.AgentTest#jdks")
    void aNewVersionIsAMissExactlyIfTheRunCouldTell(String home) throws IOException {
        jdk = home;
        store(jars -> {});

        assertThat(CHANGES.lines()).allSatisfy(line -> {
            String[] words = line.split(" +", 3);
            assertThat(later(words[0], jars -> change(jars, words[0], words[1])))
                    .as(line)
                    .contains(words.length < 3 ? "hit, restored" : "miss, " + words[2]);
        });
        assertThat(later("", jars -> jars.remove("idle"))).contains("hit, restored");
        assertThat(later("", jars -> jars.remove("lib"))).contains("miss, vendor:lib is gone");
        assertThat(later("", jars -> jars.put("idle", jars.remove("idle")))).contains("hit, restored");
        assertThat(later("", jars -> jars.put("lib", jars.remove("lib")))).contains("miss, the class path's order");

        FakeGoal same = goal("", jars -> {});
        for (ArtifactFingerprint jar : same.dependencies) {
            if (!jar.mayChange()) {
                Files.delete(jar.file());
            }
        }
        assertThat(same.build()).as("with no released jar to open").contains("hit, restored");
    }

    @Test
    void aUrlThatIsJoinedToATextShowsTheVersion() throws IOException {
        main = Joiner.class;
        store(jars -> {});

        assertThat(later("spelled", jars -> {})).contains("miss, vendor:spelled changed");
    }

    @ParameterizedTest
    @CsvSource({"true, 'miss, vendor:idle changed'", "false, 'hit, restored'"})
    void whoeverAsksForTheClassPathSeesNewJarsAndTheProjectSeesVersions(boolean isOwn, String outcome)
            throws IOException {
        main = Scanner.class;
        Consumer<Map<String, Map<String, String>>> scanner = jars -> {
            if (!isOwn) {
                jars.get("lib").put(fileOf(main), bytesOf(main));
            }
        };
        store(scanner);

        assertThat(later("idle", scanner)).contains(outcome);
        assertThat(later("", scanner.andThen(jars -> change(jars, "added", "a.txt"))))
                .contains("miss, vendor:added is new");
        assertThat(later("", scanner.andThen(jars -> jars.remove("idle")))).contains("miss, vendor:idle is gone");
    }

    @ParameterizedTest
    @CsvSource({
        "forkCount, 2",
        "dependenciesToScan, vendor:idle",
        "junitArtifactName, vendor:idle",
        "argLine, -Djava.system.class.loader=idle.Idle",
        "argLine, -XX:SharedArchiveFile=app.jsa",
        "classesDirectory, modular",
        "JAVA_TOOL_OPTIONS, -javaagent:first.jar",
        "programs, java"
    })
    void aJarThatIsUsedOutOfTheAgentsSightCountsByItsVersion(String name, String value) throws IOException {
        for (String changed : List.of("", "idle")) {
            FakeGoal goal = goal(changed, jars -> {});
            goal.set(name, GoalHost.Kind.VALUE, value)
                    .machine
                    .variable(name, value)
                    .write("modular/module-info.class", "");
            goal.rule += name.equals("programs") ? ", \"programs\": \"java\"" : "";
            goal.dependencies.forEach(jar -> goal.events.add("af" + jar.file()));
            assertThat(goal.build()).contains(changed.isEmpty() ? "stored 1" : "miss, vendor:idle changed");
        }
    }

    @Test
    void aJarOfWhichNothingWasSeenCountsByItsVersion() throws IOException {
        assertThat(goal("", jars -> {}).build()).contains("stored 1");
        assertThat(later("idle", jars -> {})).contains("miss, vendor:idle changed");
    }

    private static void change(Map<String, Map<String, String>> jars, String jar, String name) {
        if (!jars.containsKey(jar)) {
            // It comes in front of the module.
            Map<String, String> core = jars.remove("core");
            jars.put(jar, new TreeMap<>());
            jars.put("core", core);
        }
        jars.get(jar).put(name, "changed");
    }

    private void store(Consumer<Map<String, Map<String, String>>> edit) throws IOException {
        FakeGoal goal = goal("", edit);
        goal.also = () -> fork(goal, "");
        assertThat(goal.build()).contains("stored 1");
    }

    private String later(String newVersionOf, Consumer<Map<String, Map<String, String>>> edit) throws IOException {
        return goal(newVersionOf, edit).with("goals.readOnly", "true").build();
    }

    private FakeGoal goal(String newVersionOf, Consumer<Map<String, Map<String, String>>> edit) throws IOException {
        Map<String, Map<String, String>> jars = new LinkedHashMap<>();
        JARS.lines().map(line -> List.of(line.split(" +"))).forEach(words -> {
            jars.put(words.get(0), new TreeMap<>());
            words.stream().skip(1).forEach(name -> jars.get(words.get(0)).put(name, contentOf(name)));
        });
        edit.accept(jars);
        FakeGoal goal = new FakeGoal(store.machine().write("target/classes/a/ATest.class", "one"));
        if (jars.values().stream().noneMatch(files -> files.containsKey(fileOf(main)))) {
            Files.writeString(
                    goal.machine.write("target/classes/" + fileOf(main), "").path("target/classes/" + fileOf(main)),
                    bytesOf(main),
                    ISO_8859_1);
        }
        for (String name : jars.keySet()) {
            boolean isOwn = name.equals("core");
            String version = name.equals(newVersionOf) ? "2.0" : "1.0";
            Path file = isOwn
                    ? goal.machine.path("core.jar")
                    : goal.machine.repository().resolve("vendor/%s/%s/%1$s-%2$s.jar".formatted(name, version));
            goal.dependencies.add(new ArtifactFingerprint(
                    "vendor:" + name,
                    "vendor:" + name + ":jar:" + version,
                    isOwn,
                    Jars.write(file, jars.get(name)),
                    Map.of()));
        }
        goal.set("testClassesDirectory", GoalHost.Kind.PATH, "target/classes")
                .set("forkCount", GoalHost.Kind.VALUE, "1");
        goal.parameters.remove("from");
        goal.rule = "\"environment\": \"tests\", \"runtimeClassPath\": \"testClassesDirectory\", \"outputs\": \"to\"";
        goal.events.addAll(List.of("^-" + root.resolve("tmp"), "$-"));
        return goal;
    }

    /** Hands the events of a real JVM to the goal. */
    private void fork(FakeGoal goal, String argument) throws IOException {
        ProcessBuilder java = new ProcessBuilder().redirectErrorStream(true);
        List<String> classPath =
                new ArrayList<>(List.of(goal.machine.path("target/classes").toString()));
        for (ArtifactFingerprint jar : goal.dependencies) {
            classPath.add(jar.file().toString());
            java.environment().put(jar.name().replace("vendor:", ""), jar.file().toString());
        }
        String option = goal.agentOption.replace("\"", "");
        Process process = java.command(
                        jdk + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        option,
                        "-cp",
                        String.join(File.pathSeparator, classPath),
                        main.getName(),
                        argument)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
        Path events = Path.of(URI.create(option.replaceAll(".*=", ""))).resolve("0.events");
        goal.events.addAll(List.of(Files.readString(events).split("\0")));
    }

    private static String contentOf(String name) {
        if (!name.endsWith(".class")) {
            return "true";
        }
        ClassWriter writer = new ClassWriter(0);
        String type = name.replaceAll("META-INF/versions/11/|\\.class", "");
        writer.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, type, null, "java/lang/Object", null);
        return new String(writer.toByteArray(), ISO_8859_1);
    }

    private static String fileOf(Class<?> type) {
        return type.getName().replace('.', '/') + ".class";
    }

    private static String bytesOf(Class<?> type) {
        try (InputStream in = type.getResourceAsStream("/" + fileOf(type))) {
            return new String(in.readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
