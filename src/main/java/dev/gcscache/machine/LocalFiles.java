package dev.gcscache.machine;

import static java.util.Objects.requireNonNull;

import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.List;

/** Writes the small files that the plugin makes outside a cache. */
public final class LocalFiles {
    private LocalFiles() {}

    /** Writes a file that a parameter asks for, with its folders and with ordinary permissions. */
    public static void writeResult(String parameter, Path file, byte[] bytes) {
        try {
            Path folder = file.getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.write(file, bytes);
        } catch (IOException e) {
            throw new ConfigException(
                    "Cannot write " + parameter + ": " + CacheException.reason(e)
                            + ". Check the path and its permissions.",
                    e);
        }
    }

    /** Makes it unless it is there. Only its owner can enter it on POSIX. */
    public static Path privateFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
            if (isPosix(folder)) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
        }
        return folder;
    }

    static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    /** Replaces a file in one step, so that no reader sees half of it. Only its owner can read it on POSIX. */
    public static void writePrivately(Path file, byte[] bytes) throws IOException {
        Path folder = Files.createDirectories(requireNonNull(file.getParent()));
        Path temporary = TempFiles.file(folder, ".new-");
        try {
            AclFileAttributeView acl = Files.getFileAttributeView(temporary, AclFileAttributeView.class);
            if (acl != null) {
                acl.setAcl(List.of(AclEntry.newBuilder()
                        .setType(AclEntryType.ALLOW)
                        .setPrincipal(acl.getOwner())
                        .setPermissions(EnumSet.allOf(AclEntryPermission.class))
                        .build()));
            }
            Files.write(temporary, bytes);
            HeldFiles.move(temporary, file, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}
