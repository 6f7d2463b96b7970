package dev.gcscache.goals.observe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.agent.Event;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.RandomAccessFile;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Scanner;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.zip.ZipFile;

/** Each way in which the JDK reads a file, a variable or a property. Each is given a name of its own to read. */
public final class WaysOfReading {
    /** Its method gets the path of a file, of a folder or of a jar, or the name of a setting. */
    record Way(char event, String kind, Use use) {}

    interface Use {
        Object on(Path path) throws Exception;
    }

    static final Map<String, Way> ALL = new LinkedHashMap<>();

    static {
        file("FileInputStream", Event.READ, path -> new FileInputStream(path.toFile()));
        file("FileReader", Event.READ, path -> new FileReader(path.toString(), UTF_8));
        file("RandomAccessFile", Event.READ, path -> new RandomAccessFile(path.toFile(), "r"));
        file("Scanner", Event.READ, path -> new Scanner(path.toFile(), UTF_8));
        file("URL", Event.READ, path -> path.toUri().toURL().openStream());
        file("readAllBytes", Event.READ, Files::readAllBytes);
        file("readString", Event.READ, Files::readString);
        file("lines", Event.READ, Files::lines);
        file("newInputStream", Event.READ, Files::newInputStream);
        file("newByteChannel", Event.READ, Files::newByteChannel);
        file("FileChannel", Event.READ, FileChannel::open);
        file("AsynchronousFileChannel", Event.READ, AsynchronousFileChannel::open);
        file("mismatch", Event.READ, path -> Files.mismatch(path, path.resolveSibling("readString")));
        file("copy", Event.READ, path -> Files.copy(path, Path.of(path + ".copy")));
        file("createLink", Event.READ, path -> Files.createLink(Path.of(path + ".link"), path));
        file("move", Event.READ, path -> Files.move(path, Path.of(path + ".moved")));
        file("renameTo", Event.READ, path -> path.toFile().renameTo(new File(path + ".moved")));
        file("createSymbolicLink", Event.LINKED, path -> Files.createSymbolicLink(Path.of(path + ".link"), path));
        file("relative", Event.READ, path -> new FileInputStream("relative"));

        file("File.exists", Event.ASKED, path -> path.toFile().exists());
        file("File.isFile", Event.ASKED, path -> path.toFile().isFile());
        file("File.isDirectory", Event.ASKED, path -> path.toFile().isDirectory());
        file("File.length", Event.ASKED, path -> path.toFile().length());
        file("File.canRead", Event.ASKED, path -> path.toFile().canRead());
        file("File.canExecute", Event.ASKED, path -> path.toFile().canExecute());
        file("exists", Event.ASKED, Files::exists);
        file("notExists", Event.ASKED, Files::notExists);
        file("existsWithoutLinks", Event.ASKED, path -> Files.exists(path, NOFOLLOW_LINKS));
        file("isRegularFile", Event.ASKED, Files::isRegularFile);
        file("isDirectory", Event.ASKED, Files::isDirectory);
        file("isReadable", Event.ASKED, Files::isReadable);
        file("isExecutable", Event.ASKED, Files::isExecutable);
        file("isSymbolicLink", Event.ASKED, Files::isSymbolicLink);
        file("size", Event.ASKED, Files::size);
        file("getAttribute", Event.ASKED, path -> Files.getAttribute(path, "size"));
        file("getPosixFilePermissions", Event.ASKED, Files::getPosixFilePermissions);
        file("toRealPath", Event.ASKED, Path::toRealPath);
        file("getCanonicalPath", Event.ASKED, path -> path.toFile().getCanonicalPath());
        file("getCanonicalFile", Event.ASKED, path -> path.toFile().getCanonicalFile());
        file("isSameFile", Event.ASKED, path -> Files.isSameFile(path.resolveSibling("size"), path));

        file("FileOutputStream", Event.WROTE, path -> new FileOutputStream(path.toFile()));
        file("writeString", Event.WROTE, path -> Files.writeString(path, ""));
        file("RandomAccessFile.rw", Event.WROTE, path -> new RandomAccessFile(path.toFile(), "rw"));
        file("File.delete", Event.WROTE, path -> path.toFile().delete());
        file("deleteIfExists", Event.WROTE, Files::deleteIfExists);

        add("File.list", Event.LISTED, "folder", path -> path.toFile().list());
        add("File.listFiles", Event.LISTED, "folder", path -> path.toFile().listFiles(File::isFile));
        add("list", Event.LISTED, "folder", Files::list);
        add("walk", Event.LISTED, "folder", path -> Files.walk(path).count());
        add("newDirectoryStream", Event.LISTED, "folder", path -> Files.newDirectoryStream(path, "*.txt"));

        add("ZipFile", Event.READ, "jar", path -> new ZipFile(path.toFile()));
        add("JarFile", Event.READ, "jar", path -> new JarFile(path.toString()));
        add("zipfs", Event.READ, "watched", path -> FileSystems.newFileSystem(path));
        add("entries", Event.LISTED, "watched", path -> new JarFile(path.toFile()).entries());
        add("stream", Event.LISTED, "watched", path -> new ZipFile(path.toFile()).stream());
        add("getJarEntry", Event.ASKED, "entry", path -> new JarFile(path.toFile()).getJarEntry("item"));
        add(
                "jarURL",
                Event.READ,
                "entry",
                path -> URI.create("jar:" + path.toUri() + "!/item").toURL().openStream());
        add(
                "URLClassLoader",
                Event.READ,
                "entry",
                path -> new URLClassLoader(new URL[] {path.toUri().toURL()}).getResourceAsStream("item"));

        setting("getenv", Event.VARIABLE, System::getenv);
        setting("getenv.get", Event.VARIABLE, name -> System.getenv().get(name));
        setting("getenv.containsKey", Event.VARIABLE, name -> System.getenv().containsKey(name));
        setting("getenv.getOrDefault", Event.VARIABLE, name -> System.getenv().getOrDefault(name, ""));
        setting("getProperty", Event.PROPERTY, System::getProperty);
        setting("getProperty.default", Event.PROPERTY, name -> System.getProperty(name, ""));
        setting("getBoolean", Event.PROPERTY, Boolean::getBoolean);
        setting("getInteger", Event.PROPERTY, Integer::getInteger);
        setting("clearProperty", Event.PROPERTY, System::clearProperty);
        setting(
                "getProperties.get",
                Event.PROPERTY,
                name -> System.getProperties().get(name));
        setting(
                "getProperties.containsKey",
                Event.PROPERTY,
                name -> System.getProperties().containsKey(name));
        setting("setProperty", Event.PROPERTY, name -> System.setProperty(name, ""));
        setting("replace", Event.PROPERTY, name -> System.getProperties().replace(name, ""));
        setting("compute", Event.PROPERTY, name -> System.getProperties().compute(name, (key, old) -> old));
        setting("defaults", Event.PROPERTY, name -> new Properties(System.getProperties()).getProperty(name));

        // Each of these is noted once in a JVM.
        add("getenv.copy", Event.ALL_VARIABLES, "alone", path -> new HashMap<>(System.getenv()));
        add("ProcessBuilder.environment", Event.ALL_VARIABLES, "alone", path -> new ProcessBuilder().environment());
        add("getProperties.copy", Event.ALL_PROPERTIES, "alone", path -> new HashMap<>(System.getProperties()));
        add(
                "getProperties.clone",
                Event.ALL_PROPERTIES,
                "alone",
                path -> System.getProperties().clone());
        add(
                "stringPropertyNames",
                Event.ALL_PROPERTIES,
                "alone",
                path -> System.getProperties().stringPropertyNames());
        add(
                "getSystemProperties",
                Event.ALL_PROPERTIES,
                "alone",
                path -> java.lang.management.ManagementFactory.getRuntimeMXBean()
                        .getSystemProperties());
    }

    private WaysOfReading() {}

    private static void file(String name, char event, Use use) {
        add(name, event, "file", use);
    }

    private static void setting(String name, char event, Function<String, Object> use) {
        add(name, event, "setting", path -> use.apply(name));
    }

    private static void add(String name, char event, String kind, Use use) {
        ALL.put(name, new Way(event, kind, use));
    }

    public static void main(String[] names) throws Exception {
        for (String name : names) {
            ALL.get(name).use.on(Path.of(name).toAbsolutePath());
        }
    }
}
