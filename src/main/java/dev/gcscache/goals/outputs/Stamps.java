package dev.gcscache.goals.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.files.HiddenFolders;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Tells quickly which files of a tree have been written. It runs after every goal, so it asks for no change times. */
final class Stamps {
    private Stamps() {}

    /** Gets each name below a folder, relative to the module. */
    interface Visitor {
        /** Tells whether to enter it, if it is a folder. */
        boolean visit(String name, Path path, BasicFileAttributes attributes, long stamp);
    }

    /** Follows no link, and passes over what it cannot read, packages of npm and the cache's hidden folders. */
    static void walk(Path folder, String name, Visitor visitor) {
        try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
            for (Path child : children) {
                String own = FileNames.toText(child.getFileName());
                if (!own.equals("node_modules") && !HiddenFolders.isOne(child)) {
                    visit(child, LocalPaths.child(name, own), visitor);
                }
            }
        } catch (IOException | DirectoryIteratorException absentOrClosed) {
            // What is not seen is left alone.
        }
    }

    private static void visit(Path path, String name, Visitor visitor) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
            boolean isFolder = attributes.isDirectory() && !Links.isLink(path, attributes);
            if (visitor.visit(name, path, attributes, isFolder ? Products.FOLDER : of(attributes)) && isFolder) {
                walk(path, name, visitor);
            }
        } catch (IOException gone) {
            // It was deleted meanwhile.
        }
    }

    private static long of(BasicFileAttributes file) {
        return Hashes.mix(
                Hashes.mix(file.lastModifiedTime().to(TimeUnit.NANOSECONDS), file.size()),
                Objects.hashCode(file.fileKey()));
    }

    /** 0 for a file that is absent. */
    static long of(Path file) {
        try {
            return of(Files.readAttributes(file, BasicFileAttributes.class));
        } catch (IOException absent) {
            return 0;
        }
    }
}
