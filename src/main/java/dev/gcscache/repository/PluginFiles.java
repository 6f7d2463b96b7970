package dev.gcscache.repository;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.InputFiles;
import dev.gcscache.files.Modes;
import dev.gcscache.files.Selection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The files that plugins write into the local repository without Maven's resolver, as far as {@code includes} names them.
 * Only one that appears during the build counts: nothing tells where an older one came from, or whether it is still used.
 */
final class PluginFiles {
    private final Selection includes;
    private final LocalRepository repository;
    private final Set<String> before = new HashSet<>();

    PluginFiles(Selection includes, LocalRepository repository) {
        this.includes = includes;
        this.repository = repository;
    }

    void noteExisting() throws IOException {
        before.addAll(find());
    }

    List<UsedFile> written() throws IOException {
        List<UsedFile> files = new ArrayList<>();
        for (String path : find()) {
            RemoteFile file = RemoteFile.ofPlugin(path);
            Path local = repository.locate(file);
            if (!before.contains(path) && !isMavens(local) && !isExecutable(local)) {
                files.add(new UsedFile(file, local, true));
            }
        }
        return files;
    }

    private List<String> find() throws IOException {
        if (!includes.isNarrowed()) {
            return List.of();
        }
        Path root = requireNonNull(repository.locate(RemoteFile.ofPlugin("any")).getParent());
        return Files.isDirectory(root)
                ? InputFiles.find(root.toRealPath(), includes, Files::isSymbolicLink)
                        .files()
                : List.of();
    }

    /** What Maven has installed or resolved, and the checksums beside it, keep their own rules. */
    private static boolean isMavens(Path file) throws IOException {
        String name = file.getFileName().toString();
        return name.startsWith("maven-metadata")
                || name.matches(".*\\.(sha1|sha256|sha512|md5)")
                || !MavenNotes.sourcesOf(file).isEmpty();
    }

    /** An entry has no modes, and a plugin that finds its program there would not make it executable again. */
    private static boolean isExecutable(Path file) throws IOException {
        return Modes.isPosix(file) && (Modes.get(file, false) & 0100) != 0;
    }
}
