package dev.gcscache.inputs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.files.InputFiles;
import dev.gcscache.files.Selection;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoSupplier;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The files in an entry of a class path, which is a folder or a jar, by their names there. */
public final class EntryFiles {
    public static final String MANIFEST = "META-INF/MANIFEST.MF";
    public static final String MODULE = "module-info.class";
    public static final String VERSIONS = "META-INF/versions";

    /** Says what counts of one file in a jar. */
    @FunctionalInterface
    interface Hasher {
        String hash(ZipEntry item, IoSupplier<byte[]> content) throws IOException;
    }

    private EntryFiles() {}

    /** Those among the files of a jar that are for a newer Java. */
    public static SortedMap<String, String> versioned(NavigableMap<String, String> files) {
        return files.subMap(VERSIONS + "/", VERSIONS + "0");
    }

    /** Follows links, as a class loader does. */
    public static SortedMap<String, Path> inFolder(Path folder) throws IOException {
        SortedMap<String, Path> files = new TreeMap<>();
        InputFiles.find(folder.toRealPath(), Selection.everything(), path -> false)
                .files()
                .forEach(name -> files.put(name, FileNames.resolve(folder, name)));
        return files;
    }

    /** Empty for a file that is no archive. */
    static Optional<NavigableMap<String, String>> inJar(Path jar, Hasher hasher) throws IOException {
        NavigableMap<String, String> hashes = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry item : Collections.list(zip.entries())) {
                if (!item.isDirectory()) {
                    hashes.put(
                            item.getName(),
                            hasher.hash(item, () -> zip.getInputStream(item).readAllBytes()));
                }
            }
            return Optional.of(hashes);
        } catch (ZipException notAnArchive) {
            return Optional.empty();
        }
    }

    /** The bytes of one file, a character each; empty if there is none. */
    static String read(Path entry, String... names) throws IOException {
        StringBuilder all = new StringBuilder();
        try (ZipFile zip = Files.isRegularFile(entry) ? new ZipFile(entry.toFile()) : null) {
            for (String name : names) {
                if (zip == null && Files.isRegularFile(entry.resolve(name))) {
                    all.append(Files.readString(entry.resolve(name), ISO_8859_1));
                } else if (zip != null && zip.getEntry(name) != null) {
                    all.append(new String(zip.getInputStream(zip.getEntry(name)).readAllBytes(), ISO_8859_1));
                }
            }
            return all.toString();
        } catch (ZipException notAnArchive) {
            return "";
        }
    }

    /** What a manifest or a properties file says under a name. */
    public static String value(Path entry, String file, String name) throws IOException {
        String text = read(entry, file);
        if (file.equals(MANIFEST)) {
            return JarManifest.of(text).attribute(name);
        }
        Properties values = new Properties();
        try {
            values.load(new StringReader(text));
        } catch (IllegalArgumentException malformed) {
            return text;
        }
        return values.containsKey(name) ? "=" + values.getProperty(name) : "";
    }

    /** A line for each attribute, without those that say how the jar was made. */
    static String manifest(byte[] bytes) {
        return JarManifest.of(new String(bytes, ISO_8859_1)).all();
    }
}
