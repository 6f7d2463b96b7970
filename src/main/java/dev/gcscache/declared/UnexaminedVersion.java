package dev.gcscache.declared;

import dev.gcscache.entry.Origin;
import dev.gcscache.entry.Version;
import dev.gcscache.files.NativeCode;
import dev.gcscache.files.Selection;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.Walker;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes up for what the store of a version did not check, once its files are unpacked. The npm tool checks nothing. */
record UnexaminedVersion(Version version, ModuleCache cache) {

    /** The version holds native code that does not run here. */
    static final class OtherPlatformException extends CacheException {
        private static final long serialVersionUID = 1L;

        final String platform;

        OtherPlatformException(String platform) {
            super("The entry holds native files for " + platform + ".");
            this.platform = platform;
        }
    }

    void examine(Path staged, Selection selection) throws IOException {
        if (!cache.request().restoring().anyPlatform()) {
            Walker.walk(staged, Selection.everything(), false, cache.threads(), (path, file, stat) -> {
                if (stat.kind() == TreeItem.Kind.FILE && !selection.isAddOnly(path) && !NativeCode.isPortable(path)) {
                    checkPlatform(file);
                }
            });
        }
        for (Path file : BrokenDownloads.in(staged, selection, cache.threads())) {
            Files.delete(file);
        }
    }

    private void checkPlatform(Path file) throws IOException {
        String needed = NativeCode.platformOf(file);
        String here = cache.build().environment().platform();
        Origin origin = version.origin();
        if (needed == null) {
            return;
        } else if (!here.startsWith(needed)) {
            // Packages bring files for many platforms. Such a version names its own, but not its C library.
            if (origin == null || !here.startsWith(origin.platform())) {
                throw new OtherPlatformException(origin == null ? needed : origin.platform());
            }
        } else if (needed.startsWith("linux")) {
            String library = NativeCode.libraryOf(file);
            if (library != null && library.equals("musl") != here.endsWith("-musl")) {
                throw new OtherPlatformException(needed + "-" + library);
            }
        }
    }
}
