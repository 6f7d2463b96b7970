package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The watched entries of the class path, and the classes that have been read from them. */
final class WatchedPaths {
    private static final String CLASS = ".class";

    private static final Pattern NO_ARTIFACT =
            Pattern.compile("\\.(pom|xml|properties|repositories|sha\\d+|md5|lastUpdated|part|lock|tmp)$");

    /** The released ones among the jars. */
    final Set<String> releases = new HashSet<>();

    private final Set<String> own = new HashSet<>();
    private final Set<String> jars = new HashSet<>();
    private final Map<String, Character> covered = new HashMap<>();
    private final boolean hasSearchedJars;
    private final Set<String> probed = new HashSet<>();
    private final Set<String> folders = new HashSet<>();
    private final Map<String, Set<String>> foldersInJars = new ConcurrentHashMap<>();
    private final Set<String> ownNames = Collections.newSetFromMap(new ConcurrentHashMap<String, Boolean>());
    private final Map<String, String> origins = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> jarsOfPackages = new ConcurrentHashMap<>();

    WatchedPaths(Path list) throws IOException {
        for (String entry : new String(Files.readAllBytes(list), UTF_8).split("\0", -1)) {
            if (entry.isEmpty()) {
                continue;
            }
            String path = entry.substring(1);
            if (entry.charAt(0) == Event.ENTRY || entry.charAt(0) == Event.LIBRARY) {
                if (entry.charAt(0) == Event.ENTRY) {
                    own.add(path);
                }
                (new File(path).isFile() ? jars : folders).add(path);
            } else if (entry.charAt(0) == Event.RELEASE) {
                releases.add(path);
                jars.add(path);
            } else if (entry.charAt(0) == Event.PROBED) {
                probed.add(path);
            } else {
                covered.putIfAbsent(path, entry.charAt(0));
            }
        }
        hasSearchedJars = covered.containsValue(Event.SEARCHED);
    }

    /** Whether an event on an absolute path adds nothing to the key. The nearest listed folder decides. */
    boolean covers(char event, String path) {
        for (int end = path.length();
                end > 0 && !covered.isEmpty();
                end = path.lastIndexOf(File.separatorChar, end - 1)) {
            Character kind = covered.get(path.substring(0, end));
            if (kind == null) {
                continue;
            }
            if (kind == Event.REPOSITORY || kind == Event.DOWNLOADS) {
                boolean matters = event == Event.READ || (event == Event.WROTE && kind == Event.REPOSITORY);
                return !matters || NO_ARTIFACT.matcher(path).find();
            }
            if (kind == Event.SEARCHED) {
                return event == Event.READ && Callers.nearestIs("com.sun.tools.javac.");
            }
            // A compiler looks at each file that it lists, and for each package that it knows.
            return kind == Event.COVERED
                    || event == Event.LISTED
                    || path.endsWith(CLASS)
                    || (event != Event.READ && (path.indexOf('.', end) < 0 || new File(path).exists()));
        }
        return false;
    }

    /** What javac is looking for, if the path lies in a folder of its class path. It asks each folder and each jar for the same. */
    @Nullable
    String soughtAt(String path) {
        if (!hasSearchedJars || path.endsWith(CLASS)) {
            return null;
        }
        for (int end = path.lastIndexOf(File.separatorChar);
                end > 0;
                end = path.lastIndexOf(File.separatorChar, end - 1)) {
            Character kind = covered.get(path.substring(0, end));
            if (kind != null && kind == Event.CLASSES) {
                return path.substring(end + 1).replace(File.separatorChar, '/');
            }
        }
        return null;
    }

    /** Whether the JVM runs tests. */
    boolean hasEntries() {
        return !own.isEmpty();
    }

    boolean isJar(String path) {
        return jars.contains(path);
    }

    boolean isProbed(String path) {
        return probed.contains(path);
    }

    boolean isFolder(String path) {
        return folders.contains(path);
    }

    /** Classes are told by what was read, since a class loader need not say where it found them. */
    void noteRead(String entry, String file) {
        if (!file.endsWith(CLASS)) {
            return;
        }
        String path = file.substring(0, file.length() - CLASS.length()).replace(File.separatorChar, '/');
        String name = path.substring(AskedNames.startOf(path));
        if (own.contains(entry)) {
            origins.putIfAbsent(name, entry);
            ownNames.add(name.replace('/', '.'));
        }
        String folder = name.substring(0, Math.max(0, name.lastIndexOf('/')));
        if (isJar(entry) && !jarsWith(folder).contains(entry)) {
            jarsOfPackages.putIfAbsent(folder, new CopyOnWriteArraySet<String>());
            jarsWith(folder).add(entry);
        }
    }

    /** The jars from which classes of a package, named with slashes, have been read. */
    Set<String> jarsWith(String folder) {
        return jarsOfPackages.getOrDefault(folder, Collections.<String>emptySet());
    }

    /** The entry from which a class, named with slashes, was read. Null if that is not the project's own. */
    @Nullable
    String originOf(String type) {
        return origins.get(type);
    }

    /** Until then, none of the project's code can be on a stack. */
    boolean hasReadOwnClass() {
        return !origins.isEmpty();
    }

    boolean isOwn(Class<?> type) {
        return ownNames.contains(type.getName());
    }

    /** The topmost folder on the way to a name that the jar lacks, or else that name. */
    String firstGap(String jar, String name) throws IOException {
        Set<String> present = foldersInJars.get(jar);
        if (present == null) {
            present = foldersIn(jar);
            foldersInJars.put(jar, present);
        }
        for (int end = name.indexOf('/', 1); end > 0; end = name.indexOf('/', end + 1)) {
            if (!present.contains(name.substring(0, end))) {
                return name.substring(0, end);
            }
        }
        return name;
    }

    private static Set<String> foldersIn(String jar) throws IOException {
        Set<String> found = new HashSet<>();
        try (ZipFile zip = new ZipFile(jar)) {
            for (Enumeration<? extends ZipEntry> all = zip.entries(); all.hasMoreElements(); ) {
                String name = all.nextElement().getName();
                int end = name.lastIndexOf('/');
                while (end > 0 && found.add(name.substring(0, end))) {
                    end = name.lastIndexOf('/', end - 1);
                }
            }
        }
        return found;
    }
}
