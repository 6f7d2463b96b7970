package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.testing.DiskView;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Adds to Jimfs's Windows what it lacks: junctions as the JDK shows them, two kinds of link, and held files. */
final class WindowsDisk extends DiskView {
    private final Set<Object> junctions = ConcurrentHashMap.newKeySet();
    private final Set<Object> directoryLinks = ConcurrentHashMap.newKeySet();

    /** True up to JDK 25. */
    boolean junctionIsDirectory = true;

    boolean allowsSymbolicLinks = true;

    /** Says how a rename of this name is refused just now, or gives null. */
    Function<Path, FileSystemException> refusal = path -> null;

    WindowsDisk(FileSystem real) {
        super(real);
    }

    boolean junction(Path link, Path target) throws IOException {
        Files.createDirectories(link.getParent());
        return junctions.add(key(Files.createSymbolicLink(real(link), real(target))));
    }

    boolean isLinkForDirectory(Path link) throws IOException {
        return directoryLinks.contains(key(link));
    }

    private static Object key(Path path) throws IOException {
        return Files.readAttributes(real(path), BasicFileAttributes.class, NOFOLLOW_LINKS)
                .fileKey();
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        A attributes = super.readAttributes(path, type, options);
        if (!List.of(options).contains(NOFOLLOW_LINKS) || !junctions.contains(attributes.fileKey())) {
            return attributes;
        }
        return proxy(type, (self, method, arguments) -> switch (method.getName()) {
            case "isSymbolicLink" -> false;
            case "isOther" -> true;
            case "isDirectory" -> junctionIsDirectory;
            default -> call(attributes, method, arguments);
        });
    }

    @Override
    public Path readSymbolicLink(Path link) throws IOException {
        if (junctions.contains(key(link))) {
            throw new NotLinkException(link.toString());
        }
        return wrap(provider.readSymbolicLink(real(link)));
    }

    @Override
    public void createSymbolicLink(Path link, Path target, FileAttribute<?>... attributes) throws IOException {
        if (!allowsSymbolicLinks) {
            throw new FileSystemException(link.toString(), null, "A required privilege is not held by the client");
        }
        provider.createSymbolicLink(real(link), real(target), attributes);
        if (Files.isDirectory(link)) {
            directoryLinks.add(key(link));
        }
    }

    @Override
    public void move(Path from, Path to, CopyOption... options) throws IOException {
        FileSystemException held = refusal.apply(from);
        if (held != null) {
            throw held;
        }
        super.move(from, to, options);
    }
}
