package dev.gcscache.repository;

import dev.gcscache.files.FileTotals;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;

/**
 * One line of an entry's index.
 *
 * @param modified the file's time in milliseconds, by which a machine sees that it has the same without reading it
 * @param lastUsed in seconds
 * @param checked whether a build has found the whole content intact, which spares each restore the unpacking
 */
record StoredFile(
        RemoteFile file,
        long size,
        int crc32c,
        long modified,
        long lastUsed,
        String layer,
        long offset,
        boolean checked) {
    private static final String CHECKED = "c";

    static StoredFile parse(String line) {
        List<String> fields = Text.split(line, '\t');
        try {
            StoredFile stored = new StoredFile(
                    new RemoteFile(fields.get(0), fields.get(1).intern()),
                    Long.parseLong(fields.get(2)),
                    HexFormat.fromHexDigits(fields.get(3)),
                    Long.parseLong(fields.get(4)),
                    Long.parseLong(fields.get(5)),
                    fields.get(6).intern(),
                    Long.parseLong(fields.get(7)),
                    fields.size() > 8 && fields.get(8).equals(CHECKED));
            if (stored.file.isCacheable() && stored.size >= 0 && stored.offset >= 0 && stored.end() >= 0) {
                return stored;
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            // The same message serves.
        }
        throw new DamagedException("its index has the line " + Text.quote(line));
    }

    String toLine() {
        return String.join(
                "\t",
                path(),
                file.origin(),
                Long.toString(size),
                HexFormat.of().toHexDigits(crc32c),
                Long.toString(modified),
                Long.toString(lastUsed),
                layer,
                Long.toString(offset),
                checked ? CHECKED : "");
    }

    String path() {
        return file.path();
    }

    long end() {
        return offset + size;
    }

    boolean hasContentOf(StoredFile other) {
        return size == other.size && crc32c == other.crc32c;
    }

    /** With {@code thorough}, an equal time proves nothing. */
    boolean isAt(Path local, boolean thorough) throws IOException {
        try {
            BasicFileAttributes found = Files.readAttributes(local, BasicFileAttributes.class);
            return found.size() == size
                    && ((!thorough && found.lastModifiedTime().toMillis() == modified)
                            || Hashes.crc32c(local) == crc32c);
        } catch (NoSuchFileException gone) {
            return false;
        }
    }

    StoredFile usedAt(long time) {
        return new StoredFile(file, size, crc32c, modified, Math.max(time, lastUsed), layer, offset, checked);
    }

    /** The same whatever use or check has been noted since. */
    StoredFile unused() {
        return new StoredFile(file, size, crc32c, modified, 0, layer, offset, false);
    }

    StoredFile asChecked() {
        return new StoredFile(file, size, crc32c, modified, lastUsed, layer, offset, true);
    }

    StoredFile as(RemoteFile other) {
        return new StoredFile(other, size, crc32c, modified, lastUsed, layer, offset, checked);
    }

    StoredFile in(String newLayer, long newOffset) {
        return new StoredFile(file, size, crc32c, modified, lastUsed, newLayer, newOffset, checked);
    }

    static FileTotals totals(Collection<StoredFile> files) {
        return FileTotals.sum(files, file -> new FileTotals(1, file.size));
    }
}
