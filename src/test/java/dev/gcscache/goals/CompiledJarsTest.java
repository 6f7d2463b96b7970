package dev.gcscache.goals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ArtifactFingerprint;
import dev.gcscache.testing.Jars;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import javax.tools.ToolProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** The real javac compiles against some released jars. Then each of them changes in one way, and gets a new version. */
class CompiledJarsTest extends GoalFixture {
    private static final String SOURCE = "import star.*; class A extends lib.Used { int constant = values.Used.ONE; }";

    private static final String JARS = """
            idle    idle/Idle.class
            lib     lib/Used.class lib/inner/Idle.class module-info.class
            base    base/Base.class
            values  values/Used.class
            star    star/Idle.class
            """;

    /** A jar, what is changed or added in it, and what the miss names. */
    private static final String CHANGES = """
            idle    idle/Idle.class
            idle    idle/New.class
            idle    lib/Used.class                          vendor:idle changed
            idle    Unnamed.class                           vendor:idle changed
            idle    Class-Path:                             vendor:idle changed
            lib     lib/inner/Idle.class
            lib     lib/notes.txt
            lib     module-info.class
            lib     Implementation-Version:
            lib     lib/Used.class                          vendor:lib changed
            lib     lib/Used.java                           vendor:lib changed
            lib     META-INF/versions/11/lib/Used.class     vendor:lib changed
            base    base/Base.class                         vendor:base changed
            values  values/Used.class                       vendor:values changed
            star    star/String.class                       vendor:star changed
            added   added/New.class
            added   star/New.class                          vendor:added is new
            added   META-INF/services/com.sun.source.util.Plugin  miss
            added   META-INF/services/lombok.javac.JavacAnnotationHandler  miss
            """;

    @ParameterizedTest
    @MethodSource("dev.gcscache.goals.observe.AgentTest#jdks")
    void aNewVersionIsAMissOnlyIfJavacLookedIntoAPackageThatDiffers(String jdk) throws IOException {
        FakeGoal first = goal("", "");
        first.also = () -> compile(first, jdk);
        assertThat(first.build()).contains("stored 1");

        assertThat(CHANGES.lines()).allSatisfy(line -> {
            String[] words = line.split(" +", 3);
            assertThat(goal(words[0], words[1]).with("goals.readOnly", "true").build())
                    .as(line)
                    .contains(words.length < 3 ? "hit, restored" : words[2]);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "another compiler, miss",
        "a module, miss",
        "a processor that opens it, miss",
        "a plugin in it, hit",
        "no search, miss"
    })
    void aJarThatMayBeUsedInAnotherWayCountsByItsVersion(String way, String withAnotherJar) throws IOException {
        assertThat(build(way, "")).contains("stored 1");
        assertThat(build(way, "idle")).contains("miss, vendor:idle changed");
        assertThat(build(way, "added")).contains("shout:all: " + withAnotherJar);
    }

    private String build(String way, String changedJar) throws IOException {
        FakeGoal goal = goal(changedJar, "notes.txt");
        Path idle = goal.dependencies.get(0).file();
        switch (way) {
            case "another compiler" -> goal.set("compilerId", GoalHost.Kind.VALUE, "eclipse");
            case "a module" -> goal.machine.write("src/module-info.java", "");
            case "a plugin in it" -> {
                goal.set("proc", GoalHost.Kind.VALUE, "none");
                Jars.write(idle, Map.of("META-INF/services/com.sun.source.util.Plugin", "# None."));
            }
            default -> {}
        }
        goal.also = () -> {
            if (way.startsWith("a processor")) {
                new JarFile(idle.toFile()).close();
            }
            if (!way.equals("no search")) {
                compile(goal, System.getProperty("java.home"));
            }
        };
        return goal.build();
    }

    /** In this JVM if it has that JDK. */
    private static void compile(FakeGoal goal, String jdk) throws IOException {
        List<String> command = List.of(
                jdk + "/bin/javac",
                "-d",
                Files.createDirectories(goal.machine.path("target/classes")).toString(),
                "-cp",
                String.join(File.pathSeparator, goal.parameters.get("path").texts()),
                goal.machine.path("src/A.java").toString());
        assertThat(
                        jdk.equals(System.getProperty("java.home"))
                                ? ToolProvider.getSystemJavaCompiler()
                                        .run(
                                                null,
                                                null,
                                                null,
                                                command.stream().skip(1).toArray(String[]::new))
                                : new ProcessBuilder(command)
                                        .start()
                                        .onExit()
                                        .join()
                                        .exitValue())
                .isZero();
    }

    private FakeGoal goal(String changedJar, String changedFile) throws IOException {
        Map<String, Map<String, String>> jars = new LinkedHashMap<>();
        JARS.lines()
                .map(line -> List.of(line.split(" +")))
                .forEach(words -> words.stream()
                        .skip(1)
                        .forEach(name -> jars.computeIfAbsent(words.get(0), jar -> new TreeMap<>())
                                .put(name, classOf(name))));
        if (!changedJar.isEmpty()) {
            jars.computeIfAbsent(changedJar, jar -> new TreeMap<>()).put(changedFile, "changed");
        }
        FakeGoal goal = new FakeGoal(store.machine().write("src/A.java", SOURCE));
        List<String> path =
                new ArrayList<>(List.of(goal.machine.path("target/classes").toString()));
        for (String name : jars.keySet()) {
            String version = name.equals(changedJar) ? "2.0" : "1.0";
            Path file = goal.machine.repository().resolve("vendor/%s/%s/%1$s-%2$s.jar".formatted(name, version));
            path.add(Jars.write(file, jars.get(name)).toString());
            goal.dependencies.add(new ArtifactFingerprint(
                    "vendor:" + name, "vendor:" + name + ":jar:" + version, false, file, Map.of()));
        }
        goal.set("path", GoalHost.Kind.PATH, path.toArray(String[]::new))
                .set("compilerId", GoalHost.Kind.VALUE, "javac");
        goal.rule = """
                "environment": "javac", "inputs": "from", "compileClassPath": "path", "outputs": ["to", "./target/classes/*.class"]
                """;
        return goal;
    }

    private static String classOf(String file) {
        String type = file.replace(".class", "");
        ClassWriter writer = new ClassWriter(0);
        writer.visit(
                Opcodes.V1_8,
                Opcodes.ACC_PUBLIC,
                type,
                null,
                type.equals("lib/Used") ? "base/Base" : "java/lang/Object",
                null);
        writer.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "ONE", "I", null, 1);
        writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        return new String(writer.toByteArray(), ISO_8859_1);
    }
}
