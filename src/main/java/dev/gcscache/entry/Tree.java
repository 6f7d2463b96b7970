package dev.gcscache.entry;

import dev.gcscache.archive.Compression;
import dev.gcscache.files.Listing;

/**
 * A listed local tree, and its place in an entry.
 *
 * @param path as the metadata records it
 * @param root its name inside an archive
 * @param isRepository whether it is a Maven repository, whose files keep the times of whichever machine downloaded them
 */
public record Tree(String name, String path, String root, Listing listing, boolean isRepository) {
    public Content content(Compression compression, long size, int crc32c, String digest) {
        return Content.of(name, path, compression, size, crc32c, listing.summary(), digest);
    }
}
