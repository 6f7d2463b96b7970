package dev.gcscache.testing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes and compares trees without the plugin's own walker, so that no fault of it can hide itself. */
public final class Trees {
    private Trees() {}

    /** A small tree with one of everything that a round trip keeps. Different versions differ in names and content. */
    public static Path sample(Path root, String version) throws IOException {
        Files.createDirectories(root.resolve("empty"));
        Files.writeString(Files.createDirectories(root.resolve("lib/deep")).resolve("index.js"), "version " + version);
        Files.writeString(root.resolve("only-" + version + ".txt"), version);
        Files.writeString(FileNames.resolve(root, "café 名.txt"), "unicode");
        Files.createFile(root.resolve("zero"));
        Path script = Files.writeString(root.resolve("run.sh"), "#!/bin/sh\necho " + version + "\n");
        Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-x---"));
        Files.setLastModifiedTime(script, FileTime.fromMillis(1_600_000_000_123L));
        Files.createLink(root.resolve("run-too.sh"), script);
        Files.createSymbolicLink(root.resolve("link"), Path.of("lib/deep/index.js"));
        Files.createSymbolicLink(root.resolve("dangling"), Path.of("../nowhere"));
        return root;
    }

    /** Bytes that do not compress. */
    public static byte[] noise(int size, long seed) {
        byte[] bytes = new byte[size];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    /** Every name with its kind, mode, time, number of links and content. Empty when there is no such root. */
    public static SortedMap<String, String> snapshot(Path root) throws IOException {
        return describe(root, true);
    }

    /** Every name with its kind and content alone. */
    public static SortedMap<String, String> contents(Path root) throws IOException {
        return describe(root, false);
    }

    private static SortedMap<String, String> describe(Path root, boolean attributes) throws IOException {
        SortedMap<String, String> names = new TreeMap<>();
        if (Files.exists(root, NOFOLLOW_LINKS)) {
            try (Stream<Path> paths = Files.walk(root)) {
                for (Path path : paths.toList()) {
                    names.put(LocalPaths.below(root, path), content(path) + (attributes ? attributes(path) : ""));
                }
            }
        }
        return names;
    }

    private static String content(Path path) throws IOException {
        if (Files.isSymbolicLink(path)) {
            return "link to " + FileNames.toText(Files.readSymbolicLink(path));
        }
        return Files.isRegularFile(path)
                ? "file " + Files.size(path) + " " + Hashes.hex("MD5", path)
                : Files.isDirectory(path) ? "directory" : "other";
    }

    private static String attributes(Path path) throws IOException {
        PosixFileAttributes posix = Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
        Object links = posix.isRegularFile() ? Files.getAttribute(path, "unix:nlink") : "";
        return " " + PosixFilePermissions.toString(posix.permissions()) + " "
                + posix.lastModifiedTime().toMillis() + " " + links;
    }
}
