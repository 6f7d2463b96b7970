package dev.gcscache.files.restore;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Junctions;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.HeldFiles;
import dev.gcscache.machine.LocalPaths;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Makes the links of a staged tree on Windows, where a link is made either for a file or for a directory, and where
 * only some users may make symbolic links. What a link leads to is judged from the place that the tree will move to.
 */
final class WindowsLinks {
    private static final int MAX_LINKS = 40;

    private final Path root;
    private final Path destination;
    private final Junctions junctions;
    private final Map<Path, String> targets = new HashMap<>();

    WindowsLinks(Path root, Path destination, Junctions junctions) {
        this.root = root;
        this.destination = destination;
        this.junctions = junctions;
    }

    /** Call for every link before any is made, since one may lead through another. */
    void expect(TreeItem link) {
        targets.put(FileNames.resolve(destination, link.path()), link.link());
    }

    void make(String path, Path target) throws IOException {
        Path link = FileNames.resolve(root, path);
        Path end = FileNames.resolve(destination, path).resolveSibling(target).normalize();
        boolean toFile = isFile(end);
        try {
            if (toFile || target.getRoot() != null || Files.isDirectory(link.resolveSibling(target))) {
                Files.createSymbolicLink(link, target);
            } else {
                makeBesideDecoy(link, target);
            }
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (FileSystemException refused) {
            if (toFile || !junctions.make(link, end)) {
                FileSystemException failure = new FileSystemException(
                        FileNames.resolve(destination, path).toString(),
                        null,
                        "Windows does not allow this symbolic link. Turn on Developer Mode, or name it in excludes");
                failure.initCause(refused);
                throw failure;
            }
        }
    }

    private boolean isFile(Path end) {
        Path path = end;
        for (int links = 0; links < MAX_LINKS; links++) {
            Path link = path;
            while (link != null && !targets.containsKey(link)) {
                link = link.getParent();
            }
            if (link == null) {
                String below = LocalPaths.below(destination, path);
                return Files.isRegularFile(below == null ? path : FileNames.resolve(root, below));
            }
            path = link.resolveSibling(requireNonNull(targets.get(link)))
                    .resolve(link.relativize(path))
                    .normalize();
        }
        return false;
    }

    /** The JDK makes a link for a directory only if it finds one at the target, so it is shown an empty one. */
    private void makeBesideDecoy(Path link, Path target) throws IOException {
        Path decoy = WorkArea.inside(root);
        Path parent = decoy;
        for (Path step : target.normalize()) {
            parent = step.toString().equals("..") ? parent.resolve("d") : parent;
        }
        try {
            Files.createDirectories(parent);
            Files.createDirectories(parent.resolve(target).normalize());
            HeldFiles.move(Files.createSymbolicLink(WorkArea.inside(parent), target), link);
        } finally {
            HeldFiles.retry(decoy, Deleter::delete);
        }
    }
}
