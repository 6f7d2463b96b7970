package dev.gcscache.inputs;

import dev.gcscache.machine.IoSupplier;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;

/** The same for a jar and for the folder of its classes, whenever and by whom it was built. */
public final class ContentHash {
    /** It repeats the coordinates, and older Mavens add the time. */
    private static final Pattern POM_PROPERTIES = Pattern.compile("META-INF/maven/.*/pom\\.properties");

    private ContentHash() {}

    /** {@code packedLater} are files that a folder lacks and its jar will have, by their names there. */
    public static String of(Path path, Map<String, Path> packedLater) throws IOException {
        SortedMap<String, String> hashes = new TreeMap<>();
        if (Files.isDirectory(path)) {
            Map<String, Path> all = new HashMap<>(packedLater);
            all.putAll(EntryFiles.inFolder(path));
            for (Map.Entry<String, Path> file : all.entrySet()) {
                hashes.put(file.getKey(), ofFile(file.getKey(), file.getValue()));
            }
        } else if (Files.exists(path)) {
            Optional<NavigableMap<String, String>> jar = EntryFiles.inJar(path, ContentHash::ofPacked);
            if (jar.isEmpty()) {
                return Hashes.hex("SHA-256", path);
            }
            hashes = jar.get();
        }
        hashes.entrySet()
                .removeIf(file -> file.getValue().isEmpty()
                        || POM_PROPERTIES.matcher(file.getKey()).matches());
        return NamedHashes.ofFiles(hashes);
    }

    /** A jar lists each file's size and CRC, so nothing else need be unpacked. */
    private static String ofPacked(ZipEntry item, IoSupplier<byte[]> content) throws IOException {
        return item.getName().equals(EntryFiles.MANIFEST)
                ? EntryFiles.manifest(content.get())
                : item.getSize() + " " + item.getCrc();
    }

    private static String ofFile(String name, Path file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
            return name.equals(EntryFiles.MANIFEST)
                    ? EntryFiles.manifest(in.readAllBytes())
                    : in.transferTo(OutputStream.nullOutputStream()) + " "
                            + in.getChecksum().getValue();
        }
    }
}
