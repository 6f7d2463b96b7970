package dev.gcscache.core.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.core.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The machine as the build sees it.
 *
 * @param os {@code linux}, {@code macos}, {@code windows} or the JVM's own name
 * @param arch {@code x64}, {@code arm64} or the JVM's own name, and then what {@link #library} gives
 */
public record Environment(Map<String, String> variables, Path userHome, String os, String arch) {
    private static final String LIBRARY = library(Path.of("/"));

    public static Environment of(Map<String, String> variables, Properties system) {
        return new Environment(
                variables,
                Path.of(system.getProperty("user.home", ".")),
                os(system.getProperty("os.name", "")),
                arch(system.getProperty("os.arch", "")) + LIBRARY);
    }

    /**
     * Tells the system below {@code root} from one with glibc. That musl is installed proves nothing, since Debian packages it
     * too. Alpine counts by itself: frontend-maven-plugin chooses its download by that file alone, whatever the JVM has loaded.
     */
    static String library(Path root) {
        String alpine = Files.exists(root.resolve("etc/alpine-release")) ? "-alpine" : "";
        try {
            boolean musl =
                    Files.readString(root.resolve("proc/self/maps"), ISO_8859_1).contains("/ld-musl-");
            return (musl ? "-musl" : "") + alpine;
        } catch (IOException notLinux) {
            return alpine;
        }
    }

    /** A variable's value; a blank one counts as not set. */
    public @Nullable String get(String name) {
        return Text.stripToNull(variables.get(name));
    }

    public boolean isWindows() {
        return os.equals("windows");
    }

    /** Native files of one platform are of no use on another. */
    public String platform() {
        return os + "-" + arch;
    }

    /** The platform's folder for a user's caches. */
    public Path cacheFolder() {
        if (os.equals("macos")) {
            return userHome.resolve("Library").resolve("Caches");
        }
        String named = get(isWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
        if (named != null && userHome.getFileSystem().getPath(named).isAbsolute()) {
            return userHome.resolve(named);
        }
        return isWindows() ? userHome.resolve("AppData").resolve("Local") : userHome.resolve(".cache");
    }

    private static String os(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        if (lower.startsWith("windows")) {
            return "windows";
        }
        return lower.startsWith("mac") ? "macos" : lower.replaceAll("[^a-z0-9]", "");
    }

    private static String arch(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return switch (lower) {
            case "amd64", "x86_64" -> "x64";
            case "aarch64" -> "arm64";
            default -> lower.replaceAll("[^a-z0-9]", "");
        };
    }

    @Override
    public String toString() {
        return platform();
    }
}
