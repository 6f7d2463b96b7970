package dev.gcscache.files;

import dev.gcscache.text.CancelledException;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Makes junctions, which every Windows user may do, but for which the JDK has no call. */
@FunctionalInterface
public interface Junctions {
    /** Tells whether it was made. The target is absolute, and need not exist yet. */
    boolean make(Path link, Path target) throws IOException;

    static boolean byMklink(Path link, Path target) throws IOException {
        String shell = System.getenv("ComSpec");
        if (shell == null || !link.getFileSystem().equals(FileSystems.getDefault())) {
            return false;
        }
        // The names come from an entry. Variables between exclamation marks are expanded only after the line is parsed.
        ProcessBuilder mklink = new ProcessBuilder(
                        shell, "/d", "/v:on", "/c", "mklink", "/J", "\"!GCS_CACHE_LINK!\"", "\"!GCS_CACHE_TARGET!\"")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        mklink.environment().put("GCS_CACHE_LINK", link.toString());
        mklink.environment().put("GCS_CACHE_TARGET", target.toString());
        int status = mklink.start().onExit().join().exitValue();
        CancelledException.check();
        Stat made = Stat.find(link);
        return status == 0 && made != null && made.kind() == TreeItem.Kind.SYMLINK;
    }
}
