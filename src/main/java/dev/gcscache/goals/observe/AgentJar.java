package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gcscache.agent.Event;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;

/** The agent's classes and ASM's, as a jar in the plugin's home. */
public final class AgentJar {
    static final String FOLDER = "agents";

    /** Neither Maven, Surefire, a shell nor the JVM takes one of these for its own, and each locale can spell them. */
    private static final Pattern PLAIN = Pattern.compile("([A-Za-z]:)?[\\w/.@+~ -]+");

    private AgentJar() {}

    /** Whether an option of a JVM can hold the path. */
    public static boolean isPlain(Path path) {
        return PLAIN.matcher(FileNames.toText(path).replace(File.separatorChar, '/'))
                .matches();
    }

    /** Writes it unless it is there. */
    public static Path in(Path home) throws IOException {
        SortedMap<String, byte[]> classes = new TreeMap<>();
        addPackageOf(Event.class, classes);
        addPackageOf(ClassReader.class, classes);
        return write(home, classes, "Premain-Class: " + Event.class.getPackageName() + ".Agent\nBoot-Class-Path: %s");
    }

    static Path ofAttacher(Path home) throws IOException {
        String name = Attacher.class.getName();
        return write(home, Map.of(name.replace('.', '/') + ".class", bytesOf(Attacher.class)), "Agent-Class: " + name);
    }

    static byte[] bytesOf(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
            return requireNonNull(in).readAllBytes();
        }
    }

    /** The jar's own name may be filled into the manifest. */
    private static Path write(Path home, Map<String, byte[]> classes, String manifest) throws IOException {
        MessageDigest digest = Hashes.digest("SHA-256");
        classes.values().forEach(digest::update);
        Path jar = Files.createDirectories(home.resolve(FOLDER))
                .resolve("agent-" + Hashes.hex(digest).substring(0, 16) + ".jar");
        byte[] bytes = pack(classes, manifest.formatted(jar.getFileName()));
        // A damaged agent would keep the tests from starting.
        if (!Files.exists(jar) || !Arrays.equals(bytes, Files.readAllBytes(jar))) {
            Files.move(
                    Files.write(jar.resolveSibling(UUID.randomUUID() + ".tmp"), bytes),
                    jar,
                    StandardCopyOption.ATOMIC_MOVE);
        }
        return jar;
    }

    private static byte[] pack(Map<String, byte[]> classes, String manifest) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        files.put(
                "META-INF/MANIFEST.MF",
                ("Manifest-Version: 1.0\nCan-Retransform-Classes: true\n" + manifest + "\n").getBytes(UTF_8));
        files.putAll(classes);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(0);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }

    /** The jar or the folder from which the class was loaded. */
    public static Path sourceOf(Class<?> type) throws IOException {
        try {
            return Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }

    private static void addPackageOf(Class<?> member, Map<String, byte[]> classes) throws IOException {
        String folder = member.getPackageName().replace('.', '/');
        Path source = sourceOf(member);
        try (FileSystem zip = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source);
                DirectoryStream<Path> files = Files.newDirectoryStream(
                        zip == null ? source.resolve(folder) : zip.getPath(folder), "*.class")) {
            for (Path file : files) {
                classes.put(folder + "/" + file.getFileName(), Files.readAllBytes(file));
            }
        }
    }
}
