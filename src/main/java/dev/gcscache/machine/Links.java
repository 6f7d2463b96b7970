package dev.gcscache.machine;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Tells links from directories. A link is a symbolic link or a Windows junction. The JDK calls a junction "other", and
 * before version 26 a directory as well, even when it is asked not to follow links.
 */
public final class Links {
    private Links() {}

    /** Whether the name is a directory itself, so that what lies below it belongs to the tree. */
    public static boolean isRealDirectory(Path path) {
        try {
            BasicFileAttributes own = own(path);
            return own.isDirectory() && !isLink(path, own);
        } catch (IOException absent) {
            return false;
        }
    }

    /** {@code own} are the name's attributes, read without following links. */
    public static boolean isLink(Path path, BasicFileAttributes own) {
        return own.isSymbolicLink()
                || (own.isOther()
                        && LocalPaths.isWindows(path)
                        && (own.isDirectory() || Files.isDirectory(path) || !Files.exists(path)));
    }

    /** A link's target. A junction's is absolute and would lead into this checkout, so it is made relative. */
    public static String target(Path link) throws IOException {
        if (!LocalPaths.isWindows(link) || own(link).isSymbolicLink()) {
            return FileNames.toText(Files.readSymbolicLink(link));
        }
        Path parent = requireNonNull(link.getParent()).toRealPath();
        Path target;
        try {
            target = link.toRealPath();
        } catch (FileSystemException e) {
            throw unreadable(link);
        }
        if (target.equals(parent.resolve(link.getFileName()))) {
            throw unreadable(link);
        }
        return target.equals(parent) ? "." : LocalPaths.relative(parent, target);
    }

    private static FileSystemException unreadable(Path link) {
        return new FileSystemException(
                link.toString(),
                null,
                "it is a junction that leads nowhere, a mounted volume or a cloud folder, which cannot be cached."
                        + " Remove it, or name it in excludes");
    }

    private static BasicFileAttributes own(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
    }
}
