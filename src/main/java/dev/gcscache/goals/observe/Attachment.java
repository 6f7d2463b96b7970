package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.agent.Bridge;
import dev.gcscache.agent.Watch;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Lets {@link Watch} see the JVM of Maven, from the first goal that runs to the JVM's end. */
final class Attachment {
    /** Null until it has been tried, and empty if that has worked. */
    private static @Nullable String trouble;

    private Attachment() {}

    /** Throws each time if it has not worked. */
    static synchronized void ensure(Path home) throws IOException {
        if (trouble == null) {
            try {
                Instrumentation jvm = attach(AgentJar.ofAttacher(home));
                Watch.install(jvm, defineBridge(jvm));
                trouble = "";
            } catch (Exception | LinkageError e) {
                trouble = Objects.toString(e.getMessage(), e.toString()).replaceFirst("\\.?\\s*$", "");
            }
        }
        if (!trouble.isEmpty()) {
            throw new IOException(trouble);
        }
    }

    /** A JVM attaches to itself only with an option. Another process takes longer. */
    private static Instrumentation attach(Path jar) throws Exception {
        for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            // An archive of classes that is written under an agent can crash the JVMs that use it.
            if (option.matches("-XX:(ArchiveClassesAtExit=.*|\\+DisableAttachMechanism)")) {
                throw new IOException("the JVM of Maven has the option " + option.replaceFirst("=.*", ""));
            }
        }
        String id = String.valueOf(ProcessHandle.current().pid());
        if (Boolean.getBoolean("jdk.attach.allowAttachSelf")) {
            Attacher.main(id, jar.toString());
        } else {
            ProcessBuilder java = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-cp",
                            jar.toString(),
                            Attacher.class.getName(),
                            id,
                            jar.toString())
                    .redirectErrorStream(true);
            java.environment().keySet().removeIf(name -> name.matches(".*JAVA_(TOOL_)?OPTIONS"));
            Process helper = java.start();
            String said = Text.decode(helper.getInputStream().readAllBytes());
            if (helper.waitFor() != 0) {
                throw new IOException(said.lines().findFirst().orElse("").replaceFirst(".*Exception: ", ""));
            }
        }
        return (Instrumentation) ClassLoader.getSystemClassLoader()
                .loadClass(Attacher.class.getName())
                .getField("jvm")
                .get(null);
    }

    /** Adding to the boot class path would make the JVM warn. A daemon may load the plugin more than once, so the name is new. */
    private static Class<?> defineBridge(Instrumentation jvm) throws IOException, IllegalAccessException {
        jvm.redefineModule(
                Object.class.getModule(),
                Set.of(),
                Map.of(),
                Map.of("java.lang", Set.of(Attachment.class.getModule())),
                Set.of(),
                Map.of());
        String old = Bridge.class.getName().replace('.', '/');
        // With the same length, the rest of the class file stays right.
        String name = ("java/lang/GcsCache" + UUID.randomUUID()).substring(0, old.length());
        byte[] bytes = new String(AgentJar.bytesOf(Bridge.class), ISO_8859_1)
                .replace(old, name)
                .getBytes(ISO_8859_1);
        return MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup())
                .defineClass(bytes);
    }
}
