package dev.gcscache.inputs;

import static dev.gcscache.inputs.EntryFiles.MANIFEST;
import static dev.gcscache.inputs.EntryFiles.MODULE;
import static dev.gcscache.inputs.EntryFiles.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;

/** Hashes files and the entries of class paths. It remembers each hash for as long as the file stays as it is. */
public final class Fingerprints {

    /** A toolchain may be newer than the JDK of Maven. */
    private static final String[] DESCRIPTORS = IntStream.range(8, 100)
            .mapToObj(release -> release == 8 ? MODULE : EntryFiles.VERSIONS + "/" + release + "/" + MODULE)
            .toArray(String[]::new);

    private static final String[] PROCESSORS = {
        "META-INF/services/javax.annotation.processing.Processor",
        "META-INF/services/com.sun.source.util.Plugin",
        "META-INF/services/lombok.javac.JavacAnnotationHandler",
        "META-INF/services/lombok.javac.JavacASTVisitor"
    };
    private static final Pattern ARCHIVE = Pattern.compile("(?is).*\\.([jwe]ar|zip)");
    private static final Pattern METADATA =
            Pattern.compile("META-INF/(services/.*|.*(configuration|autoconfigure)-metadata.*|org/apache/logging/.*)");

    public final ClassFiles classes = new ClassFiles();

    private final Map<String, String> known = new ConcurrentHashMap<>();
    private final Map<String, NavigableMap<String, String>> jars = new ConcurrentHashMap<>();
    private final Map<Path, SoftReference<JarListing>> releases = new ConcurrentHashMap<>();

    /** How much of a class path's entry counts. A folder and its jar have the same hash at each depth. */
    public enum Depth {
        /** What javac sees of its classes. */
        API,
        /** Their private members too, which a processor sees. */
        DECLARATIONS,
        /** Those, and the files that well-known processors read: lists of services, and Spring's metadata. */
        DECLARATIONS_AND_METADATA,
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

    /** Of an archive, its files without their times. */
    public String ofContent(Path file) throws IOException {
        boolean isArchive =
                ARCHIVE.matcher(file.toString()).matches() && !inJar(file).isEmpty();
        return isArchive ? NamedHashes.ofFiles(inJar(file)) : ofFile(file);
    }

    /** Empty where nothing in it counts. {@code skipped} are files of a folder. */
    public String ofEntry(Path entry, Depth depth, Predicate<Path> skipped) throws IOException {
        if (!Files.isDirectory(entry)) {
            return Files.exists(entry) ? remembered(entry, depth.name(), () -> ofJar(entry, depth)) : "";
        }
        SortedMap<String, String> hashes = new TreeMap<>();
        for (Map.Entry<String, Path> named : EntryFiles.inFolder(entry).entrySet()) {
            String name = named.getKey();
            Path file = named.getValue();
            if (counts(name, depth) && !skipped.test(file)) {
                hashes.put(name, remembered(file, depth.name(), () -> hash(name, Files.readAllBytes(file), depth)));
            }
        }
        return combine(hashes, entry);
    }

    private static String ofJar(Path jar, Depth depth) throws IOException {
        Optional<NavigableMap<String, String>> hashes = EntryFiles.inJar(
                jar,
                (item, content) -> counts(item.getName(), depth) ? hash(item.getName(), content.get(), depth) : "");
        return hashes.isPresent() ? combine(hashes.get(), jar) : InputHash.of(jar);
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
                        : depth == Depth.DECLARATIONS_AND_METADATA
                                && METADATA.matcher(name).matches();
        };
    }

    private static String hash(String name, byte[] bytes, Depth depth) {
        if (depth == Depth.WHOLE || depth == Depth.CODE || !name.endsWith(".class")) {
            return Hashes.sha256(bytes);
        }
        byte[] api = ClassApi.of(bytes, depth != Depth.API);
        return api.length == 0 ? "" : Hashes.sha256(api);
    }

    private static String combine(SortedMap<String, String> hashes, Path entry) throws IOException {
        hashes.values().removeIf(String::isEmpty);
        if (hashes.keySet().stream().anyMatch(name -> name.startsWith(EntryFiles.VERSIONS + "/"))) {
            hashes.put(MANIFEST, JarManifest.in(entry).attribute("Multi-Release"));
        }
        return hashes.isEmpty() ? "" : NamedHashes.ofFiles(hashes);
    }

    /** What makes an entry a module, and gives it its name and version. */
    public String ofModule(Path entry) throws IOException {
        String descriptors = Files.isDirectory(entry) ? read(entry, MODULE) : read(entry, DESCRIPTORS);
        return descriptors.isEmpty()
                ? entry.getFileName() + " " + JarManifest.in(entry).attribute("Automatic-Module-Name")
                : descriptors;
    }

    /** The files in a folder or a jar, in order. */
    public SortedSet<String> names(Path entry) throws IOException {
        return new TreeSet<>(
                Files.isDirectory(entry)
                        ? EntryFiles.inFolder(entry).keySet()
                        : Files.exists(entry) ? inJar(entry).keySet() : Set.of());
    }

    /** The hash of each file in a jar. A manifest counts without what says how the jar was made. */
    public NavigableMap<String, String> inJar(Path jar) throws IOException {
        String subject = subject(jar, Stat.of(jar.toRealPath()).stamp(), "files");
        NavigableMap<String, String> files = jars.get(subject);
        if (files == null) {
            // In a file that is no archive, a class loader finds nothing either.
            files = EntryFiles.inJar(jar, Fingerprints::ofPacked).orElseGet(TreeMap::new);
            jars.put(subject, files);
        }
        return files;
    }

    /** For a jar that does not change. */
    public JarListing ofRelease(Path jar) throws IOException {
        SoftReference<JarListing> kept = releases.get(jar);
        JarListing listing = kept == null ? null : kept.get();
        if (listing == null) {
            listing = JarListing.of(jar);
            releases.put(jar, new SoftReference<>(listing));
        }
        return listing;
    }

    private static String ofPacked(ZipEntry item, IoSupplier<byte[]> content) throws IOException {
        return Hashes.sha256(
                item.getName().equals(MANIFEST)
                        ? EntryFiles.manifest(content.get()).getBytes(ISO_8859_1)
                        : content.get());
    }

    /** Whether the entry has an annotation processor, a plugin of javac, or an extension of Lombok. */
    public boolean offersProcessors(Path entry) throws IOException {
        return Files.exists(entry)
                && !remembered(entry, "processors", () -> read(entry, PROCESSORS))
                        .isEmpty();
    }
}
