package dev.gcscache.goals.inputs;

import dev.gcscache.machine.Environment;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.Text;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JDK, by the text of its file {@code release}. */
public record Jdk(Path home, String release) {
    static Jdk in(Path home) throws IOException {
        Path file = home.resolve("release");
        return new Jdk(home, Files.isRegularFile(file) ? Text.decode(Files.readAllBytes(file)) : askVersion(home));
    }

    /** The one that has this program. */
    public static Jdk around(Path program) throws IOException {
        Path home = program.toRealPath().resolve("../..").normalize();
        // Up to Java 8, the runtime lies inside the JDK.
        return in(home.endsWith("jre") ? home.resolve("..") : home);
    }

    /** A program by its path, or by its name on the {@code PATH}. */
    public static Path find(String program, Build build) throws IOException {
        Environment machine = build.environment();
        String file = machine.isWindows() && !program.endsWith(".exe") ? program + ".exe" : program;
        return (program.matches(".*[/\\\\].*")
                        ? Stream.of(file)
                        : Text.split(Objects.toString(machine.get("PATH"), ""), File.pathSeparatorChar).stream()
                                .map(folder -> folder + "/" + file))
                .flatMap(text -> LocalPaths.tryResolve(build.baseDir(), text).stream())
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new NoSuchFileException(program));
    }

    /** Who made it, and its version. The same release counts as the same on every platform. */
    String name() {
        return release.lines()
                .filter(line -> line.matches("(IMPLEMENTOR|JAVA_VERSION)=.*"))
                .sorted()
                .toList()
                .toString();
    }

    public boolean loadsAgents() {
        return !release.matches("(?s).*JAVA_VERSION=\"1\\.[0-7]\\..*")
                && (!release.contains("MODULES=") || release.contains("java.instrument"));
    }

    /** Some builds of Java 8 have no file that tells. */
    private static String askVersion(Path home) throws IOException {
        try (InputStream out = new ProcessBuilder(home.resolve("bin/java").toString(), "-version")
                .redirectErrorStream(true)
                .start()
                .getInputStream()) {
            return Pattern.compile("version (\"[^\"]+\")")
                    .matcher(Text.decode(out.readAllBytes()))
                    .results()
                    .findFirst()
                    .map(found -> "JAVA_VERSION=" + found.group(1))
                    .orElseThrow(() -> new IOException("the JDK in " + home + " does not tell its version"));
        }
    }
}
