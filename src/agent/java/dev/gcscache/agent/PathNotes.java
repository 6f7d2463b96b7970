package dev.gcscache.agent;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Notes what is done to a path, and what the path was before, unless another note already stands for it. It goes to the file
 * system's provider, which no test can have mocked.
 */
final class PathNotes implements DirectoryStream.Filter<Path> {
    static final String JAVAC_FILES = "com.sun.tools.javac.file.";

    /** After this many absent names in a folder, its listing stands for the rest. A longer listing is not kept. */
    private static final int MANY = 1000;

    /** The same below a {@link Event#PROBED} folder. */
    private static final int SEVERAL = 50;

    private final FileSystem disk = FileSystems.getDefault();
    private final Path current = disk.getPath("").toAbsolutePath();
    private final EventLog log;
    private final WatchedPaths watched;
    private final Map<String, AtomicInteger> absentNames = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> listings = new ConcurrentHashMap<>();

    PathNotes(EventLog log, WatchedPaths watched) {
        this.log = log;
        this.watched = watched;
    }

    void note(char event, String name) {
        note(event, name, false);
    }

    /** For a file that the JDK has just made under a new name. */
    void noteNew(String name) {
        note(Event.WROTE, name, true);
    }

    private void note(char event, String name, boolean justMade) {
        String sought = watched.soughtAt(name);
        if (sought != null && !log.has(Event.SOUGHT, sought) && Callers.nearestIs(JAVAC_FILES)) {
            log.note(Event.SOUGHT, sought);
        }
        if (log.has(event, name)) {
            return;
        }
        Path path;
        try {
            path = disk.getPath(name).toAbsolutePath();
        } catch (InvalidPathException noFile) {
            // No machine has a file of this name.
            return;
        }
        String text = path.toString();
        if (log.has(event, text) || (!text.contains(File.separator + "..") && watched.covers(event, text))) {
            return;
        } else if (event == Event.LISTED && state(path) == Event.FILE) {
            // Ant and Plexus tell a file from a folder this way.
            note(Event.ASKED, text);
            return;
        } else if (isIdleLookOfJavac(event, path.normalize()) || isLookAtOwnLog(event, text) || isFontCache(text)) {
            return;
        } else if (event == Event.LOADED || text.contains(File.separator + "..")) {
            log.add(event, justMade ? Event.ABSENT : state(path), text);
            return;
        }
        String entry = null;
        String probed = null;
        for (String folder = parentOf(text); folder != null; folder = parentOf(folder)) {
            // A folder that was absent is so still, or holds only what the run has made.
            if (log.has(Event.ABSENT, folder) && (event != Event.WROTE || log.has(Event.WROTE, folder))) {
                return;
            }
            entry = entry == null && watched.isFolder(folder) ? folder : entry;
            probed = watched.isProbed(folder) ? folder : probed;
        }
        if (entry != null && event == Event.READ) {
            if (BuildInfo.isLoading(text)) {
                log.note(Event.INFO_FILE, text);
                note(Event.ASKED, text);
                return;
            }
            watched.noteRead(entry, text.substring(entry.length() + 1));
            if (log.takesAsClass(entry, text.substring(entry.length() + 1))) {
                note(Event.ASKED, text);
                return;
            }
        }
        if (event == Event.WROTE) {
            // Whoever asks whether a name is free before taking it has no need of the listing.
            countAbsent(text, log.has(Event.ABSENT, text) ? -1 : 0);
            log.add(event, justMade ? Event.ABSENT : state(path), text);
        } else if (!isMissingFromListing(text)) {
            noteLook(event, path, probed == null ? entry : probed, probed != null);
        }
    }

    /** Plexus ends a class path with a separator, so javac lists the current folder and looks at all that is in it. */
    private boolean isIdleLookOfJavac(char event, Path path) {
        return (event == Event.LISTED
                        ? current.equals(path)
                        : event == Event.ASKED
                                && current.equals(path.getParent())
                                && !path.toString().matches("(?s).*\\.(java|class|jar|zip)")
                                && state(path) != Event.ABSENT)
                && Callers.nearestIs(JAVAC_FILES);
    }

    /** Logback measures its file, packs it when it is large or old, and seeks earlier ones to delete. Only its writing matters. */
    private static boolean isLookAtOwnLog(char event, String path) {
        if (event == Event.WROTE || (event != Event.LISTED && !path.contains(".log"))) {
            return false;
        }
        String caller = Callers.nearest();
        return caller.startsWith("ch.qos.logback.core.")
                && caller.matches(".*\\.core\\.(FileAppender|util\\.FileUtil|(rolling|recovery)\\..*)");
    }

    /** The JDK remembers the installed fonts in the user's home. A font that is used counts itself. */
    private static boolean isFontCache(String path) {
        return (path.contains("/.java") || path.contains("fontconfig"))
                && Callers.include("sun.font.FcFontConfiguration");
    }

    private void noteLook(char event, Path path, @Nullable String entry, boolean isProbed) {
        boolean isNew = log.of(path.toString()).isEmpty();
        char state = state(path);
        Path gap = path;
        Path folder = path.getParent();
        // Each class of each library is first looked for in the watched folders.
        while (state == Event.ABSENT
                && entry != null
                && folder != null
                && folder.startsWith(entry)
                && !(isProbed && folder.toString().equals(entry))
                && state(folder) == Event.ABSENT) {
            gap = folder;
            folder = folder.getParent();
        }
        log.add(event, state, gap.toString());
        if (isNew
                && state == Event.ABSENT
                && folder != null
                && countAbsent(gap.toString(), 1) == (isProbed ? SEVERAL : MANY)) {
            list(folder);
        }
    }

    private int countAbsent(String path, int more) {
        String folder = parentOf(path);
        if (folder == null || more == 0) {
            return 0;
        }
        absentNames.putIfAbsent(folder, new AtomicInteger());
        return absentNames.get(folder).addAndGet(more);
    }

    private void list(Path folder) {
        if (state(folder) == Event.ABSENT) {
            log.add(Event.ASKED, Event.ABSENT, folder.toString());
            return;
        }
        Set<String> names = new HashSet<>();
        try (DirectoryStream<Path> children = disk.provider().newDirectoryStream(folder, this)) {
            for (Path child : children) {
                // Some file systems ignore case.
                names.add(child.toString().toLowerCase(Locale.ROOT));
                if (names.size() > MANY) {
                    return;
                }
            }
        } catch (IOException closed) {
            return;
        }
        log.add(Event.LISTED, Event.FOLDER, folder.toString());
        listings.put(folder.toString(), names);
    }

    @Override
    public boolean accept(Path child) {
        return true;
    }

    private boolean isMissingFromListing(String path) {
        String folder = parentOf(path);
        Set<String> names = folder == null ? null : listings.get(folder);
        return names != null
                && !names.contains(path.toLowerCase(Locale.ROOT))
                && log.has(Event.LISTED, String.valueOf(folder));
    }

    private static @Nullable String parentOf(String path) {
        int end = path.lastIndexOf(File.separatorChar);
        return end > 0 ? path.substring(0, end) : null;
    }

    /** What the path was when it was first noted, or else is now. */
    private char state(Path path) {
        String known = log.of(path.toString());
        if (!known.isEmpty() && known.charAt(1) != Event.NO_STATE) {
            return known.charAt(1);
        }
        try {
            return disk.provider()
                            .readAttributes(path, BasicFileAttributes.class)
                            .isDirectory()
                    ? Event.FOLDER
                    : Event.FILE;
        } catch (IOException absent) {
            return Event.ABSENT;
        }
    }
}
