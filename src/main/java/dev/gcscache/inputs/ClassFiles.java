package dev.gcscache.inputs;

import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Reads the classes of the build's own entries. It remembers each for as long as its file stays as it is, and memory lasts. */
public final class ClassFiles {

    private final Map<String, SoftReference<Object>> known = new ConcurrentHashMap<>();

    /** Empty if the folder or the jar has no such file. */
    public Optional<byte[]> bytes(Path entry, String file) throws IOException {
        if (Files.isRegularFile(entry)) {
            return Optional.ofNullable(remembered(entry, "", Packed.class, () -> unpack(entry))
                    .classes
                    .get(file));
        }
        Path path = FileNames.resolve(entry, file);
        return Files.isRegularFile(path) ? Optional.of(Files.readAllBytes(path)) : Optional.empty();
    }

    /** Also empty for a file that cannot be understood. */
    public Optional<ClassCode> code(Path entry, String file) throws IOException {
        Path source = Files.isRegularFile(entry) ? entry : FileNames.resolve(entry, file);
        return !Files.isRegularFile(source)
                ? Optional.empty()
                : remembered(source, file, Parsed.class, () -> parse(bytes(entry, file))).code;
    }

    private record Packed(Map<String, byte[]> classes) {}

    private record Parsed(Optional<ClassCode> code) {}

    private static Packed unpack(Path jar) throws IOException {
        Map<String, byte[]> classes = new HashMap<>();
        EntryFiles.inJar(jar, (item, content) -> {
            if (item.getName().endsWith(".class")) {
                classes.put(item.getName(), content.get());
            }
            return "";
        });
        return new Packed(classes);
    }

    private static Parsed parse(Optional<byte[]> bytes) {
        try {
            return new Parsed(bytes.map(ClassCode::new));
        } catch (RuntimeException unknown) {
            return new Parsed(Optional.empty());
        }
    }

    private <T> T remembered(Path file, String part, Class<T> type, IoSupplier<T> reading) throws IOException {
        Stat stat = Stat.of(file);
        String subject = (stat.kind() == TreeItem.Kind.FILE ? stat : Stat.of(file.toRealPath())).stamp() + " " + part
                + " " + file;
        SoftReference<Object> kept = known.get(subject);
        T value = kept == null ? null : type.cast(kept.get());
        if (value == null) {
            value = reading.get();
            known.put(subject, new SoftReference<>(value));
        }
        return value;
    }
}
