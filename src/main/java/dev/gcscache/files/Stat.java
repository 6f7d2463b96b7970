package dev.gcscache.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.Links;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.codehaus.plexus.archiver.UnixStat;
import org.jspecify.annotations.Nullable;

/**
 * What the file system says of one name. Links are not followed, and a junction counts as a symbolic link.
 *
 * @param kind null for a socket, pipe or device
 * @param changed when the file or its attributes last changed, in nanoseconds; unlike the modification time,
 *     programs cannot set it back
 * @param inode identifies a file that has several names; otherwise 0
 */
public record Stat(TreeItem.@Nullable Kind kind, int mode, long size, long modified, long changed, long inode) {
    private static final String UNIX = "unix:mode,size,lastModifiedTime,ctime,nlink";

    public static Stat of(Path path) throws IOException {
        if (!hasChangeTimes(path)) {
            return portable(path);
        }
        Map<String, Object> unix = Files.readAttributes(path, UNIX, NOFOLLOW_LINKS);
        int mode = (Integer) requireNonNull(unix.get("mode"));
        TreeItem.Kind kind = switch (mode & ~UnixStat.PERM_MASK) {
            case UnixStat.DIR_FLAG -> TreeItem.Kind.DIRECTORY;
            case UnixStat.FILE_FLAG -> TreeItem.Kind.FILE;
            case UnixStat.LINK_FLAG -> TreeItem.Kind.SYMLINK;
            default -> null;
        };
        if ((mode & ~UnixStat.PERM_MASK) == 0) {
            return portable(path);
        }
        return new Stat(
                kind,
                kind == TreeItem.Kind.SYMLINK ? 0777 : mode & 0777,
                kind == TreeItem.Kind.FILE ? (Long) requireNonNull(unix.get("size")) : 0,
                millis((FileTime) requireNonNull(unix.get("lastModifiedTime"))),
                ((FileTime) requireNonNull(unix.get("ctime"))).to(TimeUnit.NANOSECONDS),
                kind == TreeItem.Kind.FILE && (Integer) requireNonNull(unix.get("nlink")) > 1 ? inode(path) : 0);
    }

    public static boolean hasChangeTimes(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    private static long inode(Path path) throws IOException {
        Object key = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .fileKey();
        return key == null ? 0 : Hashes.of(key.toString()) | 1;
    }

    private static Stat portable(Path path) throws IOException {
        BasicFileAttributes basic = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
        long modified = millis(basic.lastModifiedTime());
        long changed = basic.lastModifiedTime().to(TimeUnit.NANOSECONDS);
        if (Links.isLink(path, basic)) {
            return new Stat(TreeItem.Kind.SYMLINK, 0777, 0, modified, changed, 0);
        } else if (basic.isOther()) {
            return new Stat(null, 0, 0, modified, changed, 0);
        } else if (basic.isDirectory()) {
            return new Stat(TreeItem.Kind.DIRECTORY, Modes.get(path, true), 0, modified, changed, 0);
        }
        return new Stat(TreeItem.Kind.FILE, Modes.get(path, false), basic.size(), modified, changed, inode(path));
    }

    private static long millis(FileTime time) {
        long millis = time.toMillis();
        return millis > 0 ? millis : time.toInstant().toEpochMilli();
    }

    /** Null when there is no such name. */
    public static @Nullable Stat find(Path path) throws IOException {
        try {
            return of(path);
        } catch (NoSuchFileException e) {
            return null;
        }
    }

    public static boolean hasStamp(Path file, TreeItem listed) throws IOException {
        Stat now = find(file);
        return now != null && now.stamp() == listed.stamp();
    }

    public static boolean hasSizeAndTime(Path file, TreeItem listed) throws IOException {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
            return now.isRegularFile()
                    && now.size() == listed.size()
                    && millis(now.lastModifiedTime()) == listed.modified();
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    public boolean isDirectory() {
        return kind == TreeItem.Kind.DIRECTORY;
    }

    public long stamp() {
        return Hashes.mix(Hashes.mix(changed, size), modified);
    }
}
