package dev.gcscache.declared;

import dev.gcscache.files.Listing;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;

/** The content of a Maven repository's files, without what differs between machines that hold the same. */
final class RepositoryDigest {
    private RepositoryDigest() {}

    static String of(Listing listing) throws IOException {
        MessageDigest digest = Hashes.digest("SHA-256");
        listing.forEach(entry -> {
            if (entry.isFile()) {
                digest.update(FileNames.encode(entry.path() + "\0" + content(entry, listing.file(entry)) + "\0"));
            }
        });
        return Hashes.hex(digest);
    }

    /** Maven dates the file that ties artifacts to the ids of repositories, and writes its lines in any order. */
    private static String content(TreeItem entry, Path file) throws IOException {
        return entry.path().endsWith("_remote.repositories")
                ? Files.readAllLines(file, StandardCharsets.ISO_8859_1).stream()
                        .filter(line -> !line.startsWith("#"))
                        .sorted()
                        .toList()
                        .toString()
                : entry.size() + " " + Hashes.crc32c(file);
    }
}
