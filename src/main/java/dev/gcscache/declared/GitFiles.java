package dev.gcscache.declared;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Asks git which files below a path are people's.  */
final class GitFiles {
    private GitFiles() {}

    /** The tracked files and, if there are any but git's own markers, also the new ones that are not ignored. Empty if git is absent or refuses. */
    static Optional<List<Path>> below(Path checkout, Path place) {
        Path git = checkout.resolve(".git");
        if (!place.startsWith(checkout)
                || !(Files.isRegularFile(git) || Files.exists(git.resolve("index")))
                || !Files.exists(place)) {
            return Optional.of(List.of());
        }
        try {
            List<Path> files = new ArrayList<>(list(checkout, place, "--cached"));
            if (!files.stream()
                    .allMatch(file -> FileNames.toText(file.getFileName()).matches("\\.git.*|\\.keep"))) {
                files.addAll(list(checkout, place, "--others"));
            }
            return Optional.of(files);
        } catch (IOException noAnswer) {
            return Optional.empty();
        }
    }

    private static List<Path> list(Path checkout, Path place, String kind) throws IOException {
        // The JVM may be unable to pass other letters, and asking for more does no harm.
        String way = LocalPaths.relative(checkout, place).replaceFirst("(?s)[^/]*[^ -~].*", "");
        ProcessBuilder builder = new ProcessBuilder(
                        "git",
                        "--literal-pathspecs",
                        "ls-files",
                        "-z",
                        "--exclude-standard",
                        kind,
                        "--",
                        way.isEmpty() ? "." : way)
                .directory(checkout.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("GIT_CEILING_DIRECTORIES", String.valueOf(checkout.getParent()));
        Process git = builder.start();
        git.getOutputStream().close();
        try (InputStream output = git.getInputStream()) {
            byte[] names = output.readAllBytes();
            if (git.onExit().join().exitValue() != 0) {
                throw new IOException("git has failed");
            }
            return Text.split(FileNames.decode(names, 0, names.length), '\0').stream()
                    .filter(name -> !name.isEmpty())
                    .map(name -> FileNames.resolve(checkout, Text.stripSlashes(name)))
                    .filter(file -> file.startsWith(place))
                    .toList();
        }
    }
}
