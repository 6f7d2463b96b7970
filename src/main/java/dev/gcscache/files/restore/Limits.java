package dev.gcscache.files.restore;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a restore may unpack. One instance counts across all contents of an entry. */
public final class Limits {
    public static final long DEFAULT_MAX_SIZE = 100L << 30;
    public static final long MAX_ENTRIES = 5_000_000;
    public static final int MAX_PATH_BYTES = 4096;

    private final long maxSize;
    private long bytes;
    private long entries;
    private long bytesAllowed;
    private long entriesAllowed;
    private long bytesFree;
    private long bytesDeclared;
    private long entriesDeclared;

    public Limits(long maxSize) {
        this.maxSize = maxSize;
    }

    /** Adds up what a metadata file declares or a listing shows, before anything is transferred. Negative is unknown. */
    public void declare(long moreBytes, long moreEntries) {
        bytesDeclared += Math.max(0, moreBytes);
        entriesDeclared += Math.max(0, moreEntries);
        checkTotals(bytesDeclared, entriesDeclared);
    }

    private void checkTotals(long totalBytes, long totalEntries) {
        if (totalBytes > maxSize) {
            throw new CacheException("The entry unpacks to more than maxSize, " + Format.bytes(maxSize)
                    + ". Raise maxSize, or cache less.");
        } else if (totalEntries > MAX_ENTRIES) {
            throw new CacheException(
                    "The entry has more than the limit of " + Format.number(MAX_ENTRIES) + " entries. Cache less.");
        }
    }

    /** Starts a content. A negative declared number is unknown. */
    public void begin(Path staging, long declaredBytes, long declaredEntries) throws IOException {
        var fileStore = Files.getFileStore(staging);
        // Some network and container file systems report no size at all.
        begin(
                fileStore.getTotalSpace() > 0 ? fileStore.getUsableSpace() : Long.MAX_VALUE,
                declaredBytes,
                declaredEntries);
    }

    /** The same for a content so small that a look at the disk would take longer than writing it. */
    public void beginSmall(long declaredBytes, long declaredEntries) {
        begin(Long.MAX_VALUE, declaredBytes, declaredEntries);
    }

    private void begin(long free, long declaredBytes, long declaredEntries) {
        bytesFree = bytes + Math.min(free, maxSize);
        bytesAllowed = declaredBytes < 0 ? Long.MAX_VALUE : bytes + declaredBytes;
        entriesAllowed = declaredEntries < 0 ? Long.MAX_VALUE : entries + declaredEntries;
        checkDisk(bytes + declaredBytes);
    }

    void count(long size) {
        entries++;
        countBytes(size);
    }

    /** For a name that was counted already. */
    void countBytes(long size) {
        bytes += Math.min(size, maxSize + 1);
        if (bytes > bytesAllowed || entries > entriesAllowed) {
            throw new DamagedException("it unpacks to more than its metadata declares");
        }
        checkTotals(bytes, entries);
        checkDisk(bytes);
    }

    private void checkDisk(long needed) {
        if (needed > bytesFree) {
            throw new CacheException("The entry unpacks to more than the disk has free, " + Format.bytes(bytesFree)
                    + ". Free some disk space.");
        }
    }

    static void checkPath(String path) {
        if (path.length() > MAX_PATH_BYTES / 4 && FileNames.encode(path).length > MAX_PATH_BYTES) {
            throw pathTooLong();
        }
    }

    public static DamagedException pathTooLong() {
        return new DamagedException("it holds a path above the limit of " + Format.number(MAX_PATH_BYTES) + " bytes");
    }
}
