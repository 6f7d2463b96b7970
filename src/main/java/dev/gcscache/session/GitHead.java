package dev.gcscache.session;

import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the checked-out branch from git's files, so that git itself need not be installed. */
final class GitHead {
    private static final String COMMIT = "[0-9a-f]{40,64}";

    private GitHead() {}

    static Optional<Detected> detect(Path baseDir) {
        // A commit may be on any branch, or on none, so it must not write to one.
        return head(baseDir).map(head -> Detected.ref(head.matches(COMMIT) ? "detached" : head, "git"));
    }

    /** Whether something other than this reference or its commit is known to be checked out. */
    static boolean isElsewhere(Path baseDir, String ref, @Nullable String commit) {
        return head(baseDir)
                .filter(head -> !head.equals(ref) && !head.equals(commit))
                .isPresent();
    }

    /** As the clone found it. */
    static Optional<String> defaultBranch(Path baseDir) {
        String remote = "refs/remotes/origin/";
        return reference(baseDir, remote + "HEAD")
                .filter(ref -> ref.startsWith(remote))
                .map(ref -> ref.substring(remote.length()));
    }

    private static Optional<String> head(Path baseDir) {
        return reference(baseDir, "HEAD");
    }

    /** A full reference or a commit. */
    private static Optional<String> reference(Path baseDir, String name) {
        for (Path folder = baseDir; folder != null; folder = folder.getParent()) {
            Path git = folder.resolve(".git");
            if (Files.exists(git)) {
                try {
                    // In a worktree or a submodule, .git is a file that names the real folder.
                    Path real = Files.isDirectory(git)
                            ? git
                            : FileNames.resolve(folder, line(git).replaceFirst("^gitdir: *", ""));
                    return parse(line(real.resolve(name)));
                } catch (IOException | InvalidPathException e) {
                    return Optional.empty();
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> parse(String head) {
        if (head.matches(COMMIT)) {
            return Optional.of(head);
        }
        // With the reftable format, HEAD is only a placeholder.
        boolean named = head.startsWith("ref: ") && !head.endsWith("/.invalid");
        return named ? Optional.of(head.substring("ref: ".length())) : Optional.empty();
    }

    private static String line(Path file) throws IOException {
        return Text.decode(Files.readAllBytes(file)).strip();
    }
}
