package dev.gcscache.files.restore;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.files.Junctions;
import dev.gcscache.files.Listing;
import dev.gcscache.files.Modes;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.Summary;
import dev.gcscache.files.TreeItem;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Spool;
import dev.gcscache.text.CancelledException;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Builds a tree from untrusted entries, in a place of its own.
 *
 * <p>Every name is checked here, and links are made only after everything else. Until then the tree holds nothing
 * but real directories and files, so no write can pass through a link. Nothing is ever overwritten, so a name that
 * comes twice, in whatever letter case the file system folds, is refused.
 *
 * <p>One thread adds entries; any thread writes the files that it is handed.
 */
public final class TreeBuilder implements Closeable {
    private static final Pattern NOT_ON_WINDOWS =
            Pattern.compile("(?is).*[\\\\:].*|(.*/)?([^/]*[. ]|(con|prn|aux|nul|com\\d|lpt\\d)(\\.[^/]*)?)(/.*)?");

    private final Path root;
    private final Limits limits;
    private final boolean windows;

    private final Spool spool = new Spool();
    private final Spool linksToLinks = new Spool();
    private final DataOutputStream deferred = new DataOutputStream(spool);
    private final Summary.Builder summary = new Summary.Builder(Selection.everything());
    private boolean rootIsDirectory;
    private boolean started;

    /** What the umask gives, once the root has shown it. Knowing that saves a call for nearly every name. */
    private int newDirectoryMode = -1;

    private int newFileMode = -1;

    /** This directory and its ancestors exist. */
    private String known = "";

    /** {@code root} must not exist yet. */
    public TreeBuilder(Path root, Limits limits) {
        this.root = root;
        this.limits = limits;
        this.windows = LocalPaths.isWindows(root);
    }

    /** Adds an entry. For a regular file, the caller then writes the content through the result. */
    public @Nullable NewFile add(TreeItem entry) throws IOException {
        limits.count(entry.kind() == TreeItem.Kind.FILE ? entry.size() : 0);
        Limits.checkPath(entry.link());
        Path file = started ? locate(entry.path()) : startWith(entry);
        if (entry.kind() != TreeItem.Kind.HARDLINK) {
            summary.add(entry, 0);
        }
        switch (entry.kind()) {
            case FILE -> {
                makeParent(entry.path());
                return new NewFile(file, entry, entry.mode() != newFileMode);
            }
            case DIRECTORY -> makeDirectory(entry.path());
            case SYMLINK, HARDLINK -> {
                if (entry.link().isEmpty() || entry.link().indexOf(0) >= 0) {
                    throw new DamagedException("the link " + Text.quote(entry.path()) + " has no valid target");
                }
                makeParent(entry.path());
            }
        }
        entry.writeTo(deferred);
        return null;
    }

    private Path startWith(TreeItem entry) throws IOException {
        rootIsDirectory = entry.kind() == TreeItem.Kind.DIRECTORY;
        if (!entry.path().isEmpty() || !(rootIsDirectory || entry.kind() == TreeItem.Kind.FILE)) {
            throw new DamagedException("it does not start with a directory or a file");
        } else if (rootIsDirectory) {
            newDirectoryMode = Modes.get(Files.createDirectory(root), true);
            newFileMode = newDirectoryMode & 0666;
        }
        started = true;
        return root;
    }

    private Path locate(String path) {
        Limits.checkPath(path);
        if (!rootIsDirectory || !LocalPaths.isPlain(path)) {
            throw new DamagedException("the name " + Text.quote(path) + " lies outside its root");
        } else if (HiddenFolders.isOrIsBelowOne(path)) {
            throw new DamagedException("the name " + Text.quote(path) + " is reserved for restores");
        }
        try {
            if (!windows || !NOT_ON_WINDOWS.matcher(path).matches()) {
                return FileNames.resolve(root, path);
            }
        } catch (InvalidPathException e) {
            throw new DamagedException("the name " + Text.quote(path) + " cannot exist on this system", e);
        }
        throw new DamagedException("the name " + Text.quote(path) + " cannot exist on this system");
    }

    private void makeParent(String path) throws IOException {
        int slash = path.lastIndexOf('/');
        if (slash > 0 && !(slash == known.length() && path.startsWith(known))) {
            makeDirectory(path.substring(0, slash));
        }
    }

    private void makeDirectory(String path) throws IOException {
        if (!LocalPaths.holds(path, known)) {
            for (int end = path.indexOf('/'); ; end = path.indexOf('/', end + 1)) {
                String step = end < 0 ? path : path.substring(0, end);
                if (!LocalPaths.holds(step, known)) {
                    makeOneDirectory(step);
                }
                if (end < 0) {
                    break;
                }
            }
        }
        known = path;
    }

    private void makeOneDirectory(String path) throws IOException {
        Path directory = FileNames.resolve(root, path);
        try {
            Files.createDirectory(directory);
        } catch (FileAlreadyExistsException e) {
            if (!Links.isRealDirectory(directory) || !isSpelledAsOnDisk(directory)) {
                throw twice(path, e);
            }
        }
    }

    /** Where letter case is folded, two directories would become one. Some systems decompose accents on their own. */
    private static boolean isSpelledAsOnDisk(Path directory) throws IOException {
        return composedName(directory).equals(composedName(directory.toRealPath()));
    }

    private static String composedName(Path path) {
        return Normalizer.normalize(String.valueOf(path.getFileName()), Normalizer.Form.NFC);
    }

    static DamagedException twice(String path, FileAlreadyExistsException cause) {
        return new DamagedException(
                "the name " + Text.quote(path) + " comes twice, or leads through a link or a file", cause);
    }

    /**
     * Call when every file is written. Makes the links, then gives the directories their times and modes.
     * {@code destination} is where the tree will be moved to.
     */
    public Summary finish(Path destination) throws IOException {
        if (!started) {
            throw new DamagedException("it is empty");
        }
        forEach(spool, TreeItem.Kind.HARDLINK, this::makeHardLink);
        WindowsLinks links = new WindowsLinks(root, destination, Junctions::byMklink);
        if (windows) {
            forEach(spool, TreeItem.Kind.SYMLINK, links::expect);
        }
        forEach(spool, TreeItem.Kind.SYMLINK, entry -> makeSymbolicLink(entry, links));
        forEach(linksToLinks, TreeItem.Kind.HARDLINK, entry -> copySymbolicLink(entry, links));
        Deque<TreeItem> closed = new ArrayDeque<>();
        forEach(spool, TreeItem.Kind.DIRECTORY, entry -> {
            if ((entry.mode() & 0500) == 0500) {
                seal(entry);
            } else {
                closed.push(entry);
            }
        });
        // A directory that its owner cannot enter must wait for those below it.
        for (TreeItem entry : closed) {
            seal(entry);
        }
        return summary.build();
    }

    private static void forEach(Spool entries, TreeItem.Kind kind, IoConsumer<TreeItem> action) throws IOException {
        DataInputStream in = new DataInputStream(entries.read());
        for (TreeItem entry = TreeItem.readFrom(in); entry != null; entry = TreeItem.readFrom(in)) {
            if (entry.kind() == kind) {
                CancelledException.check();
                try {
                    action.accept(entry);
                } catch (FileAlreadyExistsException e) {
                    throw twice(entry.path(), e);
                }
            }
        }
    }

    private void makeHardLink(TreeItem entry) throws IOException {
        Path first = locate(entry.link());
        if (!Files.isRegularFile(first, NOFOLLOW_LINKS)) {
            // It may be a symbolic link, still to be made. With none made yet, its parent is a real directory.
            if (!Files.isDirectory(requireNonNull(first.getParent()))) {
                throw leadsNowhere(entry);
            }
            entry.writeTo(new DataOutputStream(linksToLinks));
            return;
        }
        Path link = FileNames.resolve(root, entry.path());
        Stat stat = Stat.of(first);
        try {
            Files.createLink(link, first);
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (UnsupportedOperationException | FileSystemException noHardLinksHere) {
            limits.countBytes(stat.size());
            Files.copy(first, link, StandardCopyOption.COPY_ATTRIBUTES);
        }
        summary.add(Listing.entry(entry.path(), link, stat), 0);
    }

    /** A second name of a symbolic link becomes a link of its own: on some systems, a hard link would follow it. */
    private void copySymbolicLink(TreeItem entry, WindowsLinks links) throws IOException {
        Path first = locate(entry.link());
        if (!Files.isSymbolicLink(first)) {
            throw leadsNowhere(entry);
        }
        Path link = FileNames.resolve(root, entry.path());
        makeSymbolicLink(entry.at(entry.path(), Links.target(first)), links);
        summary.add(Listing.entry(entry.path(), link, Stat.of(link)), 0);
    }

    private static DamagedException leadsNowhere(TreeItem hardLink) {
        return new DamagedException(
                "the hard link " + Text.quote(hardLink.path()) + " does not lead to a file of the entry");
    }

    private void makeSymbolicLink(TreeItem entry, WindowsLinks links) throws IOException {
        Path link = FileNames.resolve(root, entry.path());
        try {
            Path target = FileNames.toPath(root.getFileSystem(), entry.link());
            if (windows) {
                links.make(entry.path(), target);
            } else {
                Files.createSymbolicLink(link, target);
            }
        } catch (InvalidPathException | UnsupportedOperationException e) {
            throw new DamagedException("the link " + Text.quote(entry.path()) + " cannot exist on this system", e);
        }
        Modes.setLinkModified(link, entry.modified());
    }

    private void seal(TreeItem directory) throws IOException {
        Path path = FileNames.resolve(root, directory.path());
        Modes.setModified(path, directory.modified());
        if (directory.mode() != newDirectoryMode) {
            Modes.set(path, directory.mode());
        }
    }

    @Override
    public void close() throws IOException {
        try (spool) {
            linksToLinks.close();
        }
    }
}
