package dev.gcscache.inputs;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The same for a jar and for the folder of its classes, whenever and by whom it was built. */
public final class ContentHash {
    private static final String MANIFEST = "META-INF/MANIFEST.MF";

    /** It repeats the coordinates, and older Mavens add the time. */
    private static final Pattern POM_PROPERTIES = Pattern.compile("META-INF/maven/.*/pom\\.properties");

    /** These say where and with which tools a jar was made. */
    private static final Pattern MAKER = Pattern.compile(
            "(?i)(Manifest-Version|Archiver-Version|Created-By|Built-By|Build-Jdk(-Spec)?|Java-Version|Build-Tool(-Jdk-Spec)?|Bnd-LastModified): .*");

    private ContentHash() {}

    /** {@code packedLater} are files that a folder lacks and its jar will have, by their names there. */
    public static String of(Path path, Map<String, Path> packedLater) throws IOException {
        SortedMap<String, String> files = new TreeMap<>();
        if (Files.isDirectory(path)) {
            Map<String, Path> all = new HashMap<>(packedLater);
            try (Stream<Path> below = Files.walk(path)) {
                below.filter(Files::isRegularFile).forEach(file -> all.put(LocalPaths.relative(path, file), file));
            }
            for (Map.Entry<String, Path> file : all.entrySet()) {
                try (CheckedInputStream in =
                        new CheckedInputStream(Files.newInputStream(file.getValue()), new CRC32())) {
                    files.put(
                            file.getKey(),
                            file.getKey().equals(MANIFEST)
                                    ? manifest(in)
                                    : in.transferTo(OutputStream.nullOutputStream()) + " "
                                            + in.getChecksum().getValue());
                }
            }
        } else if (Files.exists(path)) {
            try (ZipFile zip = new ZipFile(path.toFile())) {
                for (ZipEntry entry :
                        zip.stream().filter(entry -> !entry.isDirectory()).toList()) {
                    files.put(
                            entry.getName(),
                            entry.getName().equals(MANIFEST)
                                    ? manifest(zip.getInputStream(entry))
                                    : entry.getSize() + " " + entry.getCrc());
                }
            } catch (ZipException notAnArchive) {
                return Hashes.hex("SHA-256", path);
            }
        }
        files.entrySet()
                .removeIf(file -> file.getValue().isEmpty()
                        || POM_PROPERTIES.matcher(file.getKey()).matches());
        return Hashes.sha256(FileNames.encode(files.toString()));
    }

    static String manifest(InputStream in) throws IOException {
        return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
                .replaceAll("\\r?\\n ", "")
                .lines()
                .filter(line -> !line.isEmpty() && !MAKER.matcher(line).matches())
                .collect(Collectors.joining("\n"));
    }
}
