package dev.gcscache.archive;

import static dev.gcscache.archive.TarFormat.RECORD;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes ustar headers, with a pax header before those whose name, size or time does not fit. */
final class TarHeaderWriter {
    private static final byte[] MAGIC = {'u', 's', 't', 'a', 'r', 0, '0', '0'};
    private static final byte[] PAX_NAME = "././@PaxHeader".getBytes(UTF_8);
    private static final byte[] NO_LINK = {};

    private final String root;
    private final ByteArrayOutputStream pax = new ByteArrayOutputStream();
    private byte[] out = new byte[3 * RECORD];

    /** {@code root} is the name under which the tree's root goes into the archive. */
    TarHeaderWriter(String root) {
        this.root = root;
    }

    /** The entry's header records, valid until the next call. */
    ByteBuffer write(TreeItem entry) {
        String path = entry.path().isEmpty() ? root : root + "/" + entry.path();
        byte[] name = FileNames.encode(entry.kind() == TreeItem.Kind.DIRECTORY ? path + "/" : path);
        byte[] link =
                FileNames.encode(entry.kind() == TreeItem.Kind.HARDLINK ? root + "/" + entry.link() : entry.link());
        long size = entry.kind() == TreeItem.Kind.FILE ? entry.size() : 0;
        long seconds = Math.floorDiv(entry.modified(), 1000);
        pax.reset();
        if (name.length > TarFormat.NAME_LENGTH) {
            addPax("path", name);
        }
        if (link.length > TarFormat.NAME_LENGTH) {
            addPax("linkpath", link);
        }
        if (size > TarFormat.MAX_OCTAL) {
            addPax("size", Long.toString(size).getBytes(UTF_8));
        }
        if (entry.modified() % 1000 != 0 || seconds < 0 || seconds > TarFormat.MAX_OCTAL) {
            addPax("mtime", decimalSeconds(entry.modified()).getBytes(UTF_8));
        }
        int at = pax.size() == 0 ? 0 : RECORD + pax.size() + TarFormat.padding(pax.size());
        if (out.length < at + RECORD) {
            out = new byte[at + RECORD];
        }
        Arrays.fill(out, 0, at + RECORD, (byte) 0);
        if (at > 0) {
            header(0, PAX_NAME, 'x', 0644, pax.size(), 0, NO_LINK);
            System.arraycopy(pax.toByteArray(), 0, out, RECORD, pax.size());
        }
        char type = switch (entry.kind()) {
            case FILE -> '0';
            case HARDLINK -> '1';
            case SYMLINK -> '2';
            case DIRECTORY -> '5';
        };
        header(at, name, type, entry.mode(), size, seconds, link);
        return ByteBuffer.wrap(out, 0, at + RECORD);
    }

    private static String decimalSeconds(long millis) {
        long amount = Math.abs(millis);
        return (millis < 0 ? "-" : "") + amount / 1000 + "."
                + Long.toString(1000 + amount % 1000).substring(1);
    }

    private void addPax(String key, byte[] value) {
        // A record starts with its own length, whose digits count too.
        int rest = key.length() + value.length + 3;
        int length =
                rest + Integer.toString(rest + Integer.toString(rest).length()).length();
        pax.writeBytes((length + " " + key + "=").getBytes(UTF_8));
        pax.writeBytes(value);
        pax.write('\n');
    }

    private void header(int at, byte[] name, char type, int mode, long size, long seconds, byte[] link) {
        System.arraycopy(name, 0, out, at, Math.min(name.length, TarFormat.NAME_LENGTH));
        octal(at + TarFormat.MODE, 7, mode);
        octal(at + TarFormat.OWNER, 7, 0);
        octal(at + TarFormat.GROUP, 7, 0);
        octal(at + TarFormat.SIZE, 11, size);
        octal(at + TarFormat.MODIFIED, 11, seconds);
        out[at + TarFormat.TYPE] = (byte) type;
        System.arraycopy(link, 0, out, at + TarFormat.LINK, Math.min(link.length, TarFormat.NAME_LENGTH));
        System.arraycopy(MAGIC, 0, out, at + TarFormat.MAGIC, MAGIC.length);
        octal(at + TarFormat.CHECKSUM, 6, TarFormat.checksum(out, at));
        out[at + TarFormat.CHECKSUM + 7] = ' ';
    }

    /** A value that does not fit is in the pax header, and 0 here. */
    private void octal(int at, int digits, long value) {
        long rest = value < 0 || value > TarFormat.MAX_OCTAL ? 0 : value;
        for (int i = at + digits - 1; i >= at; i--) {
            out[i] = (byte) ('0' + (rest & 7));
            rest >>= 3;
        }
    }
}
