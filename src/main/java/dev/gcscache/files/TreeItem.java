package dev.gcscache.files;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One name in a tree.
 *
 * @param path below the root, with forward slashes; empty for the root itself
 * @param mode the nine permission bits
 * @param modified in milliseconds
 * @param link a symbolic link's target, or the path of a hard link's first name; otherwise empty
 * @param stamp of a local file: changes whenever the file does. Otherwise 0
 */
public record TreeItem(String path, Kind kind, int mode, long size, long modified, String link, long stamp) {

    /** What a tree can hold. */
    public enum Kind {
        DIRECTORY,
        FILE,
        SYMLINK,
        HARDLINK
    }

    private static final List<Kind> KINDS = List.of(Kind.values());

    public boolean isFile() {
        return kind == Kind.FILE || kind == Kind.HARDLINK;
    }

    public TreeItem at(String newPath, String newLink) {
        return new TreeItem(newPath, kind, mode, size, modified, newLink, stamp);
    }

    public void writeTo(DataOutputStream out) throws IOException {
        out.writeByte(KINDS.indexOf(kind));
        out.writeUTF(path);
        out.writeShort(mode);
        out.writeLong(size);
        out.writeLong(modified);
        out.writeUTF(link);
        out.writeLong(stamp);
    }

    /** The next entry that {@link #writeTo} wrote, or null at the end. */
    public static @Nullable TreeItem readFrom(DataInputStream in) throws IOException {
        int kind = in.read();
        return kind < 0
                ? null
                : new TreeItem(
                        in.readUTF(),
                        KINDS.get(kind),
                        in.readShort(),
                        in.readLong(),
                        in.readLong(),
                        in.readUTF(),
                        in.readLong());
    }
}
