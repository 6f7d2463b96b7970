package dev.gcscache.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
        // Before version 19, Java gives a question mark for the home of a user whom the system does not list.
        String home = system.getProperty("user.home", "?");
        return new Environment(
                variables,
                LocalPaths.of(home.equals("?") ? Objects.toString(Text.stripToNull(variables.get("HOME")), "/") : home),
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

    /** The platform's folder for a user's caches or, where that cannot be written, another. */
    public Path cacheFolder() {
        return CacheFolders.firstUsable(cacheFolders(), TempFiles.root());
    }

    /** Where programs may look for that folder, the likeliest first. */
    public List<Path> cacheFolders() {
        boolean mac = os.equals("macos");
        String usual = mac ? "Library/Caches" : isWindows() ? "AppData/Local" : ".cache";
        List<Path> candidates = new ArrayList<>();
        if (!mac) {
            absolutePath(isWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME").ifPresent(candidates::add);
        }
        candidates.add(userHome.resolve(usual));
        absolutePath("HOME").ifPresent(home -> candidates.add(home.resolve(usual)));
        return candidates;
    }

    private Optional<Path> absolutePath(String variable) {
        return Optional.ofNullable(get(variable))
                .map(text -> FileNames.find(userHome.getFileSystem().getPath(""), text))
                .filter(Path::isAbsolute);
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
