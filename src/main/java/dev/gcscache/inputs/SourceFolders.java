package dev.gcscache.inputs;

import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The folders in which people write files that no build could bring back. All paths are real. */
public final class SourceFolders {
    private static final String SRC = "src";
    private static final String PACKAGES = "node_modules";

    private final Path buildDirectory;
    private final List<Path> roots = new ArrayList<>();
    private final Set<Path> files = new HashSet<>();
    private final Set<Path> aboveFiles = new HashSet<>();

    /** {@code place} is a cached path, which may lie among the sources of another module of the checkout. */
    public SourceFolders(Path module, Path checkout, ModuleLayout layout, Path place) {
        this.buildDirectory = Places.real(layout.buildDirectory());
        Stream.concat(Stream.of(module.resolve(SRC)), layout.roots().stream())
                .map(Places::real)
                // The module itself is often a resource root for the sake of one file, such as a licence.
                .filter(root -> !module.startsWith(root))
                .forEach(roots::add);
        List<String> way = Text.split(LocalPaths.relative(module, place), '/');
        if (place.startsWith(checkout) && way.contains(SRC) && !way.contains(PACKAGES) && !way.contains("target")) {
            roots.add(place);
        }
    }

    /** Adds files that people have written, wherever they lie. */
    public void add(Collection<Path> written) {
        for (Path file : written) {
            files.add(file);
            Path folder = file.getParent();
            while (folder != null && aboveFiles.add(folder)) {
                folder = folder.getParent();
            }
        }
    }

    public boolean hold(Path path) {
        return files.contains(path)
                || (!path.startsWith(buildDirectory)
                        && roots.stream()
                                .map(root -> LocalPaths.below(root, path))
                                .anyMatch(below ->
                                        below != null && !Text.split(below, '/').contains(PACKAGES)));
    }

    /** Whether the path is among the sources, or some lie below it. */
    public boolean touch(Path path) {
        return hold(path)
                || aboveFiles.contains(path)
                || roots.stream().anyMatch(root -> root.startsWith(path) && hold(root));
    }
}
