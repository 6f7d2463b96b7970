package dev.gcscache.machine;

import static java.util.Objects.requireNonNull;

import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Paths as users write them, and where they really lead. */
public final class LocalPaths {
    private static final int MAX_LINKS = 40;

    private LocalPaths() {}

    /** Resolves a parameter's path: relative to {@code base}, with a leading {@code ~} for the user's home. */
    public static Path resolve(String parameter, String value, Path base, Path userHome) {
        try {
            if (value.equals("~") || value.startsWith("~/") || value.startsWith("~\\")) {
                return FileNames.find(userHome, Text.stripSlashes(value.substring(Math.min(2, value.length()))))
                        .normalize();
            }
            boolean clean = !value.contains("//") && !value.endsWith("/");
            return FileNames.find(
                            base, clean ? value : value.replaceAll("/+", "/").replaceAll("(?<=[^:])/$", ""))
                    .normalize();
        } catch (InvalidPathException e) {
            throw ConfigException.invalid(parameter, value, "is not a path on this system: " + e.getReason() + ".");
        }
    }

    /** The absolute path that the JVM was told in a property or a variable. {@code Path.of} throws on an accent under LC_ALL=C. */
    public static Path of(String text) {
        return FileNames.find(Path.of("").toAbsolutePath(), text.replaceAll("(?<=[^/:])/+$", ""))
                .normalize();
    }

    public static boolean isWindows(Path path) {
        return path.getFileSystem().getSeparator().equals("\\");
    }

    /** The path with every symbolic link resolved, even where its end does not exist yet. */
    public static Path real(Path path) throws IOException {
        return real(path, 0);
    }

    private static Path real(Path path, int followed) throws IOException {
        Path current = path.toAbsolutePath();
        for (int links = followed; links < MAX_LINKS; links++) {
            Path parent = current.getParent();
            if (parent == null || Files.exists(current)) {
                try {
                    return current.toRealPath();
                } catch (NoSuchFileException e) {
                    // Another build is swapping it.
                    if (parent == null) {
                        throw e;
                    }
                }
            }
            current = real(parent, links).resolve(current.getFileName());
            if (!Files.isSymbolicLink(current)) {
                return current;
            }
            current = current.resolveSibling(Files.readSymbolicLink(current));
        }
        throw new FileSystemException(path.toString(), null, "too many levels of symbolic links");
    }

    /** The path of {@code inner} below {@code outer} with forward slashes: empty for the same, null for outside. */
    public static @Nullable String below(Path outer, Path inner) {
        if (!inner.startsWith(outer)) {
            return null;
        }
        return inner.equals(outer) ? "" : FileNames.toText(inner.subpath(outer.getNameCount(), inner.getNameCount()));
    }

    /** The way from one absolute path to another, with forward slashes; absolute when it leads to another drive. */
    public static String relative(Path from, Path path) {
        String below = below(from, path);
        if (below != null) {
            return Text.stripSlashes(below);
        } else if (!Objects.equals(from.getRoot(), path.getRoot())) {
            return FileNames.toText(path);
        }
        StringBuilder up = new StringBuilder();
        Path common = from;
        while (!path.startsWith(common)) {
            common = requireNonNull(common.getParent());
            up.append("../");
        }
        return Text.stripSlashes(up + below(common, path));
    }

    /** Whether one slash-separated path is the other or lies below it. The empty path holds everything. */
    public static boolean holds(String outer, String inner) {
        return outer.isEmpty()
                || (inner.startsWith(outer)
                        && (inner.length() == outer.length() || inner.charAt(outer.length()) == '/'));
    }

    public static String child(String parent, String name) {
        return parent.isEmpty() ? name : parent + "/" + name;
    }

    /** Whether the text is a relative path with no empty, {@code .} or {@code ..} segment. */
    public static boolean isPlain(String path) {
        for (int start = 0; start <= path.length(); ) {
            int slash = path.indexOf('/', start);
            int end = slash < 0 ? path.length() : slash;
            if (end == start || (end - start <= 2 && path.charAt(start) == '.' && path.charAt(end - 1) == '.')) {
                return false;
            }
            start = end + 1;
        }
        return path.indexOf(0) < 0;
    }

    private static boolean isSlash(char letter) {
        return letter == '/' || letter == '\\';
    }

    /** A {@code file:} URL as a path, and any other text as it is. */
    public static String withoutScheme(String text) {
        return text.startsWith("file:") ? text.replaceFirst("^file:(//(?=/))?(/(?=[A-Za-z]:))?", "") : text;
    }

    /** The path that a text would mean if it were one. It may be a {@code file:} URL. */
    public static Optional<Path> tryResolve(Path start, String text) {
        try {
            String path = withoutScheme(text);
            // Windows would ask the network for a name with two slashes in front.
            return path.length() > 4096 || (path.length() > 1 && isSlash(path.charAt(0)) && isSlash(path.charAt(1)))
                    ? Optional.empty()
                    : Optional.of(FileNames.resolve(start, path).normalize());
        } catch (IllegalArgumentException notAPath) {
            return Optional.empty();
        }
    }
}
