package dev.gcscache.entry;

import dev.gcscache.archive.Compression;
import dev.gcscache.files.Summary;
import dev.gcscache.store.ObjectInfo;

/**
 * One stored directory or file.
 *
 * @param path where it was, relative to the module
 * @param size of the archive or, when uncompressed, of the file index
 * @param crc32c of the same object
 * @param entries every name in the tree, its root included
 * @param fingerprint see {@link Summary}
 * @param digest of the tree with its content, whatever the compression level
 */
public record Content(
        String name,
        String path,
        Compression compression,
        long size,
        int crc32c,
        long files,
        long unpackedSize,
        long entries,
        String fingerprint,
        String digest) {

    public static Content of(
            String name, String path, Compression compression, long size, int crc32c, Summary tree, String digest) {
        return new Content(
                name,
                path,
                compression,
                size,
                crc32c,
                tree.files(),
                tree.bytes(),
                tree.entries(),
                tree.fingerprint(),
                digest);
    }

    public ClassicName classicName() {
        return new ClassicName(name, compression);
    }

    public boolean isArchive() {
        return classicName().isArchive();
    }

    public boolean matches(ObjectInfo object) {
        return object.holds(size, crc32c);
    }

    /** Equal for equal content. */
    public String identity() {
        return size + " " + crc32c + " " + fingerprint + " " + digest;
    }
}
