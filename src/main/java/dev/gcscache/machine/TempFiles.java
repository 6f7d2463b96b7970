package dev.gcscache.machine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;

/**
 * Makes temporary files that only their owner can open. The JDK's own methods throw an {@link Error}, whatever folder they are
 * given, where the locale cannot spell {@code java.io.tmpdir}.
 */
public final class TempFiles {
    private static final String PREFIX = "gcs-cache-";

    private TempFiles() {}

    public static Path file() throws IOException {
        return file(root(), PREFIX);
    }

    static Path file(Path folder, String prefix) throws IOException {
        return Files.createFile(folder.resolve(prefix + UUID.randomUUID() + ".tmp"), only("rw-------", folder));
    }

    public static Path folder() throws IOException {
        return folder(root());
    }

    static Path folder(Path root) throws IOException {
        return Files.createDirectory(root.resolve(PREFIX + UUID.randomUUID()), only("rwx------", root));
    }

    /** A build that has no use for {@code java.io.tmpdir} passes though that is of no use. */
    static Path root() {
        Path usual = Path.of("/tmp");
        try {
            Path named = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
            return Files.isWritable(named) || !Files.isWritable(usual) ? named : usual;
        } catch (InvalidPathException unspellable) {
            return usual;
        }
    }

    private static FileAttribute<?>[] only(String permissions, Path folder) {
        return LocalFiles.isPosix(folder)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }
}
