package dev.gcscache.repository;

import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A file of the local repository that the build has resolved.
 *
 * @param downloaded whether that was in this build
 */
public record UsedFile(RemoteFile file, Path local, boolean downloaded) {
    private static final Map<String, String> CHECKSUMS =
            Map.of("sha1", "SHA-1", "sha256", "SHA-256", "sha512", "SHA-512", "md5", "MD5");

    /** How far a file can be trusted to be what a remote repository gave. */
    enum Trust {
        NONE,
        UNCHECKED,
        CHECKED
    }

    Trust trust() throws IOException {
        Set<String> sources = MavenNotes.sourcesOf(local);
        if (!downloaded && !file.isMetadata() && (sources.isEmpty() || sources.contains(MavenNotes.INSTALLED))) {
            return Trust.NONE;
        }
        Trust trust = downloaded ? Trust.CHECKED : Trust.UNCHECKED;
        // Maven also calls it a download when it has only asked whether a repository has the file that was restored.
        if (sources.contains(MavenNotes.RESTORED) || !(file.isOfPlugin() || FileFormats.showsDamage(file))) {
            trust = Trust.NONE;
        }
        for (Map.Entry<String, String> kind : CHECKSUMS.entrySet()) {
            Path checksum = local.resolveSibling(local.getFileName() + "." + kind.getKey());
            if (Files.isRegularFile(checksum)) {
                // Such a file may have the artifact's name before or after the digits.
                if (!Text.decode(Files.readAllBytes(checksum))
                        .toLowerCase(Locale.ROOT)
                        .contains(Hashes.hex(kind.getValue(), local))) {
                    return Trust.NONE;
                }
                trust = Trust.CHECKED;
            }
        }
        return trust;
    }
}
