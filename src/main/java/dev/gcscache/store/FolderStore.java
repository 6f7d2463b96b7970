package dev.gcscache.store;

import static java.util.Objects.requireNonNull;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.HeldFiles;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Hashes;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each object as a plain file, so that {@code gsutil cp -r} turns a folder into a bucket and back. A file is
 * written aside and renamed, and its generation comes from its modification time and identity.
 */
public final class FolderStore implements ObjectStore {
    private static final String OWN = ".gcs-cache";

    private final Location.Folder location;
    private final Path root;
    private final FolderLock lock;
    private final Scratch scratch;

    public FolderStore(Location.Folder location) {
        this.location = location;
        this.root = location.path();
        this.lock = new FolderLock(root.resolve(OWN).resolve("lock"));
        this.scratch = new Scratch(root.resolve(OWN).resolve("tmp"));
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw ConfigException.invalid("bucketUrl", root.toString(), "is a file. Name a folder or a gs:// bucket.");
        }
    }

    @Override
    public String url(String name) {
        return location.url(name);
    }

    @Override
    public Optional<ObjectInfo> stat(String name) {
        return attempt("read", name, () -> {
            for (long generation = generation(name); generation != ABSENT; generation = generation(name)) {
                try {
                    Optional<ObjectInfo> found = look(name, Hashes.crc32c(file(name)));
                    if (found.isEmpty() || found.get().generation() == generation) {
                        return found;
                    }
                } catch (NoSuchFileException e) {
                    break;
                }
            }
            return Optional.empty();
        });
    }

    @Override
    public boolean stands(String name, long generation) {
        return attempt("read", name, () -> generation(name) == generation);
    }

    @Override
    public void read(String name, long generation, long offset, ByteBuffer into) {
        attempt("read", name, () -> {
            try (FileChannel in = open(name, generation)) {
                in.position(offset);
                while (into.hasRemaining()) {
                    // In steps, because the JDK copies through a native buffer of the size that it is asked for.
                    int read = in.read(into.slice(into.position(), Math.min(into.remaining(), 1 << 18)));
                    if (read < 0) {
                        throw StoreException.changed(url(name));
                    }
                    into.position(into.position() + read);
                }
            }
            return true;
        });
    }

    @Override
    public Optional<Whole> fetch(String name, int limit) {
        return attempt("read", name, () -> {
            for (long generation = generation(name); generation != ABSENT; generation = generation(name)) {
                try (InputStream in = Channels.newInputStream(open(name, generation))) {
                    return Optional.of(new Whole(ByteBuffer.wrap(in.readNBytes(limit)), generation, null));
                } catch (StoreException replaced) {
                    CancelledException.check();
                }
            }
            return Optional.empty();
        });
    }

    private static boolean meets(long standing, long generation) {
        return standing != ABSENT && (standing == generation || generation == ANY || generation == ONLY);
    }

    private FileChannel open(String name, long generation) throws IOException {
        try {
            FileChannel in = FileChannel.open(file(name));
            // A directory opens too, and is no object.
            if (!meets(generation(name), generation)) {
                in.close();
                throw StoreException.changed(url(name));
            }
            return in;
        } catch (FileSystemException e) {
            if (e instanceof NoSuchFileException || generation(name) == ABSENT) {
                throw StoreException.changed(url(name));
            }
            throw e;
        }
    }

    @Override
    public Upload upload(NewObject object, byte[] content) {
        return () -> write(object, out -> {
            for (int at = 0; at < object.size(); at += 1 << 18) {
                out.write(content, at, (int) Math.min(1 << 18, object.size() - at));
            }
        });
    }

    @Override
    public ObjectInfo compose(NewObject object, List<ObjectInfo> sources) {
        return write(object, out -> {
            for (ObjectInfo source : sources) {
                append(source.name(), source.generation(), out);
            }
        });
    }

    @Override
    public ObjectInfo copy(NewObject object, String source, long generation) {
        return write(object, out -> append(source, generation, out));
    }

    private void append(String source, long generation, OutputStream out) throws IOException {
        byte[] buffer = new byte[1 << 18];
        try (InputStream in = Channels.newInputStream(open(source, generation))) {
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                out.write(buffer, 0, read);
            }
        }
    }

    private ObjectInfo write(NewObject object, IoConsumer<OutputStream> content) {
        String name = object.name();
        return attempt("write", name, () -> {
            Path file = file(name);
            Path temporary = scratch.write(object.crc32c(), content);
            try {
                return lock.hold(() -> {
                    if (generation(name) != object.replaces()) {
                        throw StoreException.changed(url(name));
                    }
                    checkRoom(file, name);
                    Files.createDirectories(file.getParent());
                    Files.deleteIfExists(usedMarker(name));
                    HeldFiles.move(
                            temporary, file, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
                    return look(name, object.crc32c()).orElseThrow(() -> StoreException.changed(url(name)));
                });
            } finally {
                Files.deleteIfExists(temporary);
            }
        });
    }

    /** A bucket can hold both {@code a} and {@code a/b}. Here one must go first, so it is a conflict with its writer. */
    private void checkRoom(Path file, String name) {
        Path nearest = file;
        while (!Files.exists(nearest)) {
            nearest = requireNonNull(nearest.getParent());
        }
        if (nearest.equals(file) == Files.isDirectory(nearest)) {
            throw new StoreException(
                    StoreException.Kind.CONFLICT,
                    "Cannot write " + url(name) + ": " + nearest
                            + " is in the way. Remove it, or choose another name.");
        }
    }

    @Override
    public void delete(String name, long generation) {
        locked("delete", name, () -> {
            long standing = generation(name);
            if (meets(standing, generation)) {
                HeldFiles.delete(file(name));
                Files.deleteIfExists(usedMarker(name));
                removeEmptyParents(file(name));
            } else if (standing != ABSENT) {
                throw StoreException.changed(url(name));
            }
            return true;
        });
    }

    private void removeEmptyParents(Path file) throws IOException {
        for (Path folder = file.getParent(); folder != null && !folder.equals(root); folder = folder.getParent()) {
            try {
                if (!Links.isRealDirectory(folder) || !Files.deleteIfExists(folder)) {
                    return;
                }
            } catch (DirectoryNotEmptyException e) {
                return;
            }
        }
    }

    @Override
    public Page list(String prefix, @Nullable String page) {
        return attempt("list", prefix, () -> {
            List<String> names = FolderListing.namesAfter(root, prefix, page == null ? "" : page, OWN);
            List<ObjectInfo> objects = new ArrayList<>();
            for (String name : names) {
                look(name, null).ifPresent(objects::add);
            }
            return new Page(objects, names.size() < FolderListing.PAGE ? null : names.get(names.size() - 1));
        });
    }

    @Override
    public void touch(String name, long generation, Instant time) {
        locked("update", name, () -> {
            if (!meets(generation(name), generation)) {
                throw StoreException.changed(url(name));
            }
            Path marker = usedMarker(name);
            Files.createDirectories(marker.getParent());
            return Files.setLastModifiedTime(Files.write(marker, new byte[0]), FileTime.from(time));
        });
    }

    private Optional<ObjectInfo> look(String name, @Nullable Integer crc) throws IOException {
        BasicFileAttributes file = attributes(file(name));
        if (file == null) {
            return Optional.empty();
        }
        BasicFileAttributes marker = attributes(usedMarker(name));
        Instant written = file.lastModifiedTime().toInstant();
        Instant used = marker == null ? written : marker.lastModifiedTime().toInstant();
        return Optional.of(new ObjectInfo(name, file.size(), crc, generation(file), written, used, Map.of()));
    }

    private long generation(String name) throws IOException {
        BasicFileAttributes file = attributes(file(name));
        return file == null ? ABSENT : generation(file);
    }

    private static long generation(BasicFileAttributes file) {
        long hash = Hashes.mix(file.lastModifiedTime().to(TimeUnit.NANOSECONDS), file.size());
        return Hashes.mix(hash, Hashes.of(String.valueOf(file.fileKey()))) >>> 1 | 1;
    }

    private static @Nullable BasicFileAttributes attributes(Path file) throws IOException {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile() ? attributes : null;
        } catch (FileSystemException e) {
            if (e instanceof NoSuchFileException
                    || (!(e instanceof AccessDeniedException)
                            && !Files.isDirectory(requireNonNull(file.getParent())))) {
                return null;
            }
            throw e;
        }
    }

    private Path file(String name) {
        try {
            Path file = FileNames.resolve(root, name);
            if (LocalPaths.isPlain(name) && file.normalize().startsWith(root)) {
                return file;
            }
        } catch (InvalidPathException e) {
            throw new StoreException(
                    StoreException.Kind.PERMANENT,
                    Text.quote(name) + " cannot be a file's name here. Choose another.",
                    e);
        }
        throw new StoreException(StoreException.Kind.PERMANENT, Text.quote(name) + " would lie outside " + root + ".");
    }

    /** The last-used time is kept on a file of its own, since the object's own time is part of its generation. */
    private Path usedMarker(String name) {
        return root.resolve(OWN).resolve("used").resolve(Long.toHexString(Hashes.of(name)));
    }

    private void locked(String verb, String name, IoSupplier<?> work) {
        attempt(verb, name, () -> lock.hold(work));
    }

    private <T> T attempt(String verb, String name, IoSupplier<T> work) {
        try {
            return work.get();
        } catch (IOException e) {
            CancelledException.check();
            String message = CacheException.local(verb + " " + url(name), e).getMessage();
            throw new StoreException(StoreException.Kind.PERMANENT, String.valueOf(message), e);
        }
    }
}
