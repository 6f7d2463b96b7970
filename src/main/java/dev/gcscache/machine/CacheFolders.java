package dev.gcscache.machine;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds a folder for a user's caches. In a container, the user may have no home, or one that is read-only. */
final class CacheFolders {
    /** By the temporary folder. All of a build must get the same answer. */
    private static final Map<Path, Path> SUBSTITUTES = new ConcurrentHashMap<>();

    private CacheFolders() {}

    /** The first that is in use or can be written, and otherwise a folder of the user's own among the temporary files. */
    static Path firstUsable(List<Path> candidates, Path temporary) {
        return candidates.stream()
                .filter(CacheFolders::isUsable)
                .findFirst()
                .orElseGet(() -> SUBSTITUTES.computeIfAbsent(temporary, root -> {
                    try {
                        return ownIn(root);
                    } catch (IOException e) {
                        // The first write will say what is wrong with it.
                        return candidates.get(0);
                    }
                }));
    }

    private static boolean isUsable(Path folder) {
        return Files.isDirectory(folder.resolve("gcs-cache"))
                || (!FileNames.isGarbled(FileNames.toText(folder))
                        && Stream.iterate(folder, Objects::nonNull, Path::getParent)
                                .filter(Files::exists)
                                .limit(1)
                                .anyMatch(above -> Files.isDirectory(above) && Files.isWritable(above)));
    }

    /** A build runs what it finds there, so a folder of that name that others could have filled is passed over. */
    private static Path ownIn(Path root) throws IOException {
        // Only a new file tells who a user without a name is.
        Path fresh = TempFiles.folder(root);
        UserPrincipal user = Files.getOwner(fresh);
        Path lasting = root.resolve("gcs-cache-of-" + user.getName().replaceAll("\\W", "_"));
        try {
            return Files.move(fresh, lasting);
        } catch (FileAlreadyExistsException taken) {
            if (!Links.isRealDirectory(lasting)
                    || !Files.getOwner(lasting, NOFOLLOW_LINKS).equals(user)
                    || (LocalFiles.isPosix(root)
                            && !Files.getPosixFilePermissions(lasting).equals(Files.getPosixFilePermissions(fresh)))) {
                return fresh;
            }
            Files.delete(fresh);
            return lasting;
        }
    }
}
