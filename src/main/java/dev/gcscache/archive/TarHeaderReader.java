package dev.gcscache.archive;

import static dev.gcscache.archive.TarFormat.RECORD;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.TreeItem;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads ustar, pax and GNU headers. Names come back as the archive has them, unchecked. */
final class TarHeaderReader {
    private static final int MAX_EXTENSION = 1 << 20;
    private static final int MAX_EXTENSIONS = 8;

    private final Records records;
    private final Consumer<String> skipped;
    private final byte[] header = new byte[RECORD];
    private byte[] extension = new byte[RECORD];
    private @Nullable String path;
    private @Nullable String link;
    private @Nullable Long size;
    private @Nullable Long modified;

    /** The tar stream, one record at a time. */
    @FunctionalInterface
    interface Records {
        void read(byte[] into, int offset) throws IOException;
    }

    /** {@code skipped} hears of each pipe and device. */
    TarHeaderReader(Records records, Consumer<String> skipped) {
        this.records = records;
        this.skipped = skipped;
    }

    /** The next entry, or null at the end of the archive. A file's content follows in the stream. */
    @Nullable
    TreeItem next() throws IOException {
        forgetExtensions();
        for (int extensions = 0; extensions <= MAX_EXTENSIONS; extensions++) {
            records.read(header, 0);
            int checksum = TarFormat.checksum(header, 0);
            if (checksum == 8 * ' ' && header[TarFormat.CHECKSUM] == 0) {
                return null;
            } else if (checksum != number(TarFormat.CHECKSUM, 8)) {
                throw new DamagedException("a tar header has the wrong checksum");
            }
            switch (header[TarFormat.TYPE]) {
                case 'x' -> readPax(readExtension());
                case 'g' -> readExtension();
                case 'L' -> path = longName();
                case 'K' -> link = longName();
                case '3', '4', '6' -> {
                    skipped.accept(name());
                    forgetExtensions();
                    extensions = -1;
                }
                default -> {
                    return entry();
                }
            }
        }
        throw new DamagedException("an entry has too many extended headers");
    }

    private DamagedException unsupported() {
        return new DamagedException(Text.quote(name()) + " is a sparse file or another unsupported kind of tar entry");
    }

    private void forgetExtensions() {
        path = null;
        link = null;
        size = null;
        modified = null;
    }

    private TreeItem entry() {
        TreeItem.Kind kind = switch (header[TarFormat.TYPE]) {
            case 0, '0', '7' -> TreeItem.Kind.FILE;
            case '1' -> TreeItem.Kind.HARDLINK;
            case '2' -> TreeItem.Kind.SYMLINK;
            case '5' -> TreeItem.Kind.DIRECTORY;
            default -> throw unsupported();
        };
        String name = name();
        long length = size != null ? size : number(TarFormat.SIZE, 12);
        if (length < 0) {
            throw new DamagedException(Text.quote(name) + " has a negative size");
        }
        boolean isLink = kind == TreeItem.Kind.SYMLINK || kind == TreeItem.Kind.HARDLINK;
        String target = link != null || !isLink ? link : text(header, TarFormat.LINK, TarFormat.NAME_LENGTH);
        return new TreeItem(
                name,
                kind,
                (int) number(TarFormat.MODE, 8) & 0777,
                kind == TreeItem.Kind.FILE ? length : 0,
                modified != null ? modified : number(TarFormat.MODIFIED, 12) * 1000,
                isLink ? requireNonNull(target) : "",
                0);
    }

    private String name() {
        if (path != null) {
            return path;
        }
        String name = text(header, 0, TarFormat.NAME_LENGTH);
        // GNU's own format, whose magic ends in a space, keeps other things where ustar has the prefix.
        boolean hasPrefix =
                header[TarFormat.PREFIX] != 0 && header[TarFormat.MAGIC] == 'u' && header[TarFormat.MAGIC + 5] == 0;
        return hasPrefix ? text(header, TarFormat.PREFIX, TarFormat.PREFIX_LENGTH) + "/" + name : name;
    }

    private String longName() throws IOException {
        if (number(TarFormat.SIZE, 12) > 2L * Limits.MAX_PATH_BYTES) {
            throw Limits.pathTooLong();
        }
        int length = readExtension();
        return text(extension, 0, length);
    }

    private int readExtension() throws IOException {
        long length = number(TarFormat.SIZE, 12);
        if (length < 0 || length > MAX_EXTENSION) {
            throw new DamagedException("an extended header is above the limit of " + Format.bytes(MAX_EXTENSION));
        } else if (extension.length < length + TarFormat.padding(length)) {
            extension = new byte[(int) length + RECORD];
        }
        for (int at = 0; at < length; at += RECORD) {
            records.read(extension, at);
        }
        return (int) length;
    }

    private void readPax(int length) {
        try {
            for (int start = 0; start < length && extension[start] != 0; ) {
                int space = indexOf(' ', start, length);
                int end = start + Integer.parseInt(ascii(start, space));
                if (end <= space || end > length || extension[end - 1] != '\n') {
                    throw new NumberFormatException();
                }
                int equals = indexOf('=', space, end);
                applyPax(ascii(space + 1, equals), equals + 1, end - 1);
                start = end;
            }
        } catch (NumberFormatException | ArithmeticException e) {
            throw new DamagedException("a pax header is malformed", e);
        }
    }

    private void applyPax(String key, int start, int end) {
        switch (key) {
            case "mtime" -> modified = millis(ascii(start, end));
            case "path" -> path = FileNames.decode(extension, start, end - start);
            case "linkpath" -> link = FileNames.decode(extension, start, end - start);
            case "size" -> size = Long.parseLong(ascii(start, end));
            default -> {
                if (key.startsWith("GNU.sparse.")) {
                    throw unsupported();
                }
            }
        }
    }

    private static long millis(String seconds) {
        int dot = seconds.indexOf('.');
        if (dot < 0) {
            return Math.multiplyExact(Long.parseLong(seconds), 1000);
        }
        long whole = Math.multiplyExact(Long.parseLong(seconds, 0, dot, 10), 1000);
        int fraction = Integer.parseUnsignedInt(seconds + "000", dot + 1, dot + 4, 10);
        return seconds.charAt(0) == '-' ? whole - fraction : whole + fraction;
    }

    private int indexOf(char wanted, int start, int end) {
        for (int at = start; at < end; at++) {
            if (extension[at] == wanted) {
                return at;
            }
        }
        throw new NumberFormatException();
    }

    private String ascii(int start, int end) {
        return new String(extension, start, end - start, StandardCharsets.ISO_8859_1);
    }

    private static String text(byte[] bytes, int start, int limit) {
        int length = 0;
        while (length < limit && bytes[start + length] != 0) {
            length++;
        }
        return FileNames.decode(bytes, start, length);
    }

    /** An octal field, or GNU's base 256 where the first bit is set. */
    private long number(int start, int length) {
        int end = start + length;
        long value = 0;
        if (header[start] < 0) {
            value = (byte) (header[start] << 1) >> 1;
            for (int at = start + 1; at < end; at++) {
                if (Math.abs(value) >= 1L << 54) {
                    throw new DamagedException("a tar header has a number that is too large");
                }
                value = value << 8 | (header[at] & 0xff);
            }
            return value;
        }
        int at = start;
        while (at < end && header[at] == ' ') {
            at++;
        }
        for (; at < end && header[at] != 0 && header[at] != ' '; at++) {
            if (header[at] < '0' || header[at] > '7') {
                throw new DamagedException("a tar header has a malformed number");
            }
            value = value << 3 | (header[at] - '0');
        }
        return value;
    }
}
