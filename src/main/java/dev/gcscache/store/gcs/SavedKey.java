package dev.gcscache.store.gcs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalFiles;
import dev.gcscache.text.CacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The key that {@code auth} keeps for later runs. */
public final class SavedKey {
    private final Path file;
    private final Path origin;

    public SavedKey(Path home) {
        this.file = home.resolve("credentials.json");
        this.origin = home.resolve("credentials.origin");
    }

    public Path file() {
        return file;
    }

    Optional<JsonKey> load() {
        return Files.exists(file)
                ? Optional.of(JsonKey.read(file, "the key saved by gcs-cache:auth"))
                : Optional.empty();
    }

    /** The file from which the key was saved, if it came from one. */
    public Optional<Path> origin() {
        try {
            byte[] name = Files.readAllBytes(origin);
            return name.length == 0
                    ? Optional.empty()
                    : Optional.of(FileNames.resolve(origin, FileNames.decode(name, 0, name.length)));
        } catch (IOException | InvalidPathException none) {
            return Optional.empty();
        }
    }

    public void save(JsonKey key, @Nullable Path from) {
        try {
            LocalFiles.writePrivately(origin, from == null ? new byte[0] : FileNames.encode(FileNames.toText(from)));
            LocalFiles.writePrivately(file, key.json().getBytes(UTF_8));
        } catch (IOException e) {
            throw CacheException.local("save the key under home", e);
        }
    }

    /** Tells whether there was one. */
    public boolean remove() {
        try {
            Files.deleteIfExists(origin);
            return Files.deleteIfExists(file);
        } catch (IOException e) {
            throw CacheException.local("remove the saved key", e);
        }
    }
}
