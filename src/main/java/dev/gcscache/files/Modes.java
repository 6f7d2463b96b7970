package dev.gcscache.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.codehaus.plexus.components.io.attributes.AttributeUtils;

/** Permission bits and times. Without POSIX, a mode is only "read-only or not". */
public final class Modes {
    /** From the owner's read bit down to the others' execute bit. */
    private static final PosixFilePermission[] BITS = PosixFilePermission.values();

    private Modes() {}

    public static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    public static int get(Path path, boolean directory) throws IOException {
        if (!isPosix(path)) {
            DosFileAttributeView dos = Files.getFileAttributeView(path, DosFileAttributeView.class);
            int fileMode = dos != null && dos.readAttributes().isReadOnly() ? 0444 : 0644;
            return directory ? 0755 : fileMode;
        }
        Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(path);
        int mode = 0;
        for (PosixFilePermission bit : BITS) {
            mode = mode << 1 | (permissions.contains(bit) ? 1 : 0);
        }
        return mode;
    }

    public static void set(Path path, int mode) throws IOException {
        if (isPosix(path)) {
            Files.setPosixFilePermissions(path, AttributeUtils.getPermissions(mode));
            return;
        }
        DosFileAttributeView dos = Files.getFileAttributeView(path, DosFileAttributeView.class);
        if (dos != null && !Files.isDirectory(path)) {
            dos.setReadOnly((mode & 0200) == 0);
        }
    }

    /** Sets the time of a file or directory that its owner may read. */
    public static void setModified(Path path, long millis) throws IOException {
        FileTime time = time(millis);
        Files.getFileAttributeView(path, BasicFileAttributeView.class).setTimes(time, time, null);
    }

    public static void setLinkModified(Path link, long millis) throws IOException {
        FileTime time = time(millis);
        try {
            Files.getFileAttributeView(link, BasicFileAttributeView.class, NOFOLLOW_LINKS)
                    .setTimes(time, time, null);
        } catch (FileSystemException e) {
            // Some systems cannot date a link itself, and no build depends on it.
        }
    }

    /** Before 1970 the JDK passes a fraction on as a negative number, which the system refuses. */
    private static FileTime time(long millis) {
        return FileTime.fromMillis(millis < 0 ? Math.floorDiv(millis, 1000) * 1000 : millis);
    }
}
