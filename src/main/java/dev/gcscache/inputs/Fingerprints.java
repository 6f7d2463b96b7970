package dev.gcscache.inputs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.files.InputFiles;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Hashes files and the entries of class paths. It remembers each hash for as long as the file stays as it is. */
public final class Fingerprints {
    private static final String MANIFEST = "META-INF/MANIFEST.MF";
    private static final String MODULE = "module-info.class";
    private static final Pattern METADATA =
            Pattern.compile("META-INF/(services/.*|.*(configuration|autoconfigure)-metadata.*|org/apache/logging/.*)");

    private final Map<String, String> known = new ConcurrentHashMap<>();
    private final Map<String, NavigableMap<String, String>> jars = new ConcurrentHashMap<>();

    /** How much of a class path's entry counts. A folder and its jar have the same hash at each depth. */
    public enum Depth {
        /** What javac sees of its classes. */
        API,
        /** Their private members too, which a processor sees. */
        DECLARATIONS,
        /** Those, and the files that well-known processors read: lists of services, and Spring's metadata. */
        DECLARATIONS_AND_METADATA,
        /** The declarations, and all files that are no classes. */
        DECLARATIONS_AND_RESOURCES,
        /** Its classes whole, and the metadata of Kotlin, whose compiler inlines code. */
        CODE,
        WHOLE
    }

    private static String subject(Path file, long stamp, String aspect) {
        return aspect + " " + stamp + " " + FileNames.toText(file);
    }

    private String remembered(Path file, String aspect, IoSupplier<String> hash) throws IOException {
        Stat stat = Stat.of(file);
        if (stat.kind() != TreeItem.Kind.FILE) {
            return hash.get();
        }
        String subject = subject(file, stat.stamp(), aspect);
        String result = known.get(subject);
        if (result == null) {
            result = hash.get();
            known.put(subject, result);
        }
        return result;
    }

    public String ofFile(Path file) throws IOException {
        return remembered(file, "file", () -> InputHash.of(file));
    }

    /** Empty where nothing in it counts. {@code skipped} are files of a folder. */
    public String ofEntry(Path entry, Depth depth, Predicate<Path> skipped) throws IOException {
        if (!Files.isDirectory(entry)) {
            return Files.exists(entry) ? remembered(entry, depth.name(), () -> ofJar(entry, depth)) : "";
        }
        SortedMap<String, String> hashes = new TreeMap<>();
        for (String name : InputFiles.find(entry.toRealPath(), Selection.everything(), path -> false)
                .files()) {
            Path file = FileNames.resolve(entry, name);
            if (counts(name, depth) && !skipped.test(file)) {
                hashes.put(name, remembered(file, depth.name(), () -> hash(name, Files.readAllBytes(file), depth)));
            }
        }
        return combine(hashes, () -> read(entry, MANIFEST));
    }

    private static String ofJar(Path jar, Depth depth) throws IOException {
        SortedMap<String, String> hashes = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry item : Collections.list(zip.entries())) {
                if (!item.isDirectory() && counts(item.getName(), depth)) {
                    hashes.put(
                            item.getName(),
                            hash(item.getName(), zip.getInputStream(item).readAllBytes(), depth));
                }
            }
        } catch (ZipException notAnArchive) {
            return InputHash.of(jar);
        }
        return combine(hashes, () -> read(jar, MANIFEST));
    }

    /** The manifest and the pom say how a jar was made, and a module's descriptor is for {@link #ofModule}. */
    private static boolean counts(String name, Depth depth) {
        if (name.equals(MANIFEST) || name.startsWith("META-INF/maven/")) {
            return false;
        }
        return switch (depth) {
            case WHOLE -> true;
            case CODE -> name.endsWith(".class") || name.contains(".kotlin_") || name.startsWith("META-INF/kotlin/");
            default ->
                name.endsWith(".class")
                        ? !name.endsWith(MODULE)
                        : depth == Depth.DECLARATIONS_AND_RESOURCES
                                || (depth == Depth.DECLARATIONS_AND_METADATA
                                        && METADATA.matcher(name).matches());
        };
    }

    private static String hash(String name, byte[] bytes, Depth depth) {
        if (depth == Depth.WHOLE || depth == Depth.CODE || !name.endsWith(".class")) {
            return Hashes.sha256(bytes);
        }
        byte[] api = ClassApi.of(bytes, depth != Depth.API);
        return api.length == 0 ? "" : Hashes.sha256(api);
    }

    private static String combine(SortedMap<String, String> hashes, IoSupplier<String> manifest) throws IOException {
        hashes.values().removeIf(String::isEmpty);
        if (hashes.keySet().stream().anyMatch(name -> name.startsWith("META-INF/versions/"))) {
            hashes.put(MANIFEST, attribute(manifest.get(), "Multi-Release"));
        }
        return hashes.isEmpty() ? "" : Hashes.sha256(FileNames.encode(hashes.toString()));
    }

    /** What makes an entry a module, and gives it its name and version. */
    public String ofModule(Path entry) throws IOException {
        String descriptors = read(entry, MODULE);
        for (int release = 9; release <= Runtime.version().feature() && !Files.isDirectory(entry); release++) {
            descriptors = descriptors.concat(read(entry, "META-INF/versions/" + release + "/" + MODULE));
        }
        return descriptors.isEmpty()
                ? entry.getFileName() + " " + attribute(read(entry, MANIFEST), "Automatic-Module-Name")
                : descriptors;
    }

    /** The files in a folder or a jar, in order. */
    public SortedSet<String> names(Path entry) throws IOException {
        return Files.isDirectory(entry)
                ? new TreeSet<>(InputFiles.find(entry.toRealPath(), Selection.everything(), path -> false)
                        .files())
                : new TreeSet<>(Files.exists(entry) ? inJar(entry).keySet() : Set.of());
    }

    /** The hash of each file in a jar. A manifest counts without what says how the jar was made. */
    public NavigableMap<String, String> inJar(Path jar) throws IOException {
        String subject = subject(jar, Stat.of(jar.toRealPath()).stamp(), "files");
        NavigableMap<String, String> files = jars.get(subject);
        if (files == null) {
            files = new TreeMap<>();
            try (ZipFile zip = new ZipFile(jar.toFile())) {
                for (ZipEntry item :
                        zip.stream().filter(item -> !item.isDirectory()).toList()) {
                    InputStream in = zip.getInputStream(item);
                    files.put(
                            item.getName(),
                            Hashes.sha256(
                                    item.getName().equals(MANIFEST)
                                            ? ContentHash.manifest(in).getBytes(ISO_8859_1)
                                            : in.readAllBytes()));
                }
            } catch (ZipException notAnArchive) {
                // A class loader finds nothing in it either.
            }
            jars.put(subject, files);
        }
        return files;
    }

    /** Whether javac would find an annotation processor or a plugin in the entry. */
    public boolean offersProcessors(Path entry) throws IOException {
        return Files.exists(entry)
                && !remembered(
                                entry,
                                "processors",
                                () -> read(entry, "META-INF/services/javax.annotation.processing.Processor")
                                        + read(entry, "META-INF/services/com.sun.source.util.Plugin"))
                        .isEmpty();
    }

    private static String attribute(String manifest, String name) {
        return manifest.replaceAll("\\r?\\n ", "")
                .lines()
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .findFirst()
                .orElse("");
    }

    /** The bytes of one file in an entry, a character each; empty if there is none. */
    private static String read(Path entry, String name) throws IOException {
        if (!Files.isRegularFile(entry)) {
            return Files.isRegularFile(entry.resolve(name)) ? Files.readString(entry.resolve(name), ISO_8859_1) : "";
        }
        try (ZipFile zip = new ZipFile(entry.toFile())) {
            ZipEntry item = zip.getEntry(name);
            return item == null ? "" : new String(zip.getInputStream(item).readAllBytes(), ISO_8859_1);
        } catch (ZipException notAnArchive) {
            return "";
        }
    }
}
