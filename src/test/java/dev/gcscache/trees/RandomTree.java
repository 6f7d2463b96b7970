package dev.gcscache.trees;

import dev.gcscache.machine.FileNames;
import dev.gcscache.testing.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Grows a tree from a seed, with names and sizes near the edges of the tar format and of a block. */
final class RandomTree {
    private static final List<String> LETTERS = List.of("a", "Z", " ", ".", "=", "\\", "\n", "é", "名", "😀");
    private static final int[] LENGTHS = {1, 2, 5, 20, 92, 93, 94, 95, 96, 99, 100, 101, 155, 240};
    private static final int[] SIZES = {0, 0, 1, 7, 100, 511, 512, 513, 1024, 40_000, 70_000, (1 << 20) - 1536};

    private final Random random;
    private final boolean small;

    /** {@code small} keeps names within what ustar can hold. */
    RandomTree(long seed, boolean small) {
        this.random = new Random(seed);
        this.small = small;
    }

    Path grow(Path root) throws IOException {
        List<Path> directories = new ArrayList<>(List.of(Files.createDirectories(root)));
        List<Path> files = new ArrayList<>();
        for (int left = random.nextInt(25); left > 0; left--) {
            Path parent = pick(directories);
            Path path = FileNames.resolve(parent, left + name());
            int kind = random.nextInt(6);
            if (kind < 2 && parent.getNameCount() - root.getNameCount() < 4) {
                directories.add(Files.createDirectory(path));
            } else if (kind == 2) {
                Files.createSymbolicLink(path, FileNames.toPath(root.getFileSystem(), "../" + name()));
            } else if (kind == 3 && !files.isEmpty() && !small) {
                Files.createLink(path, pick(files));
            } else {
                int size = SIZES[random.nextInt(SIZES.length)];
                files.add(Files.write(path, random.nextBoolean() ? Trees.noise(size, left) : new byte[size]));
            }
        }
        for (Path path : Stream.concat(files.stream(), directories.stream()).toList()) {
            Files.setLastModifiedTime(path, FileTime.fromMillis(random.nextLong(1_700_000_000_000L)));
            Files.setAttribute(path, "unix:mode", random.nextInt(01000) | (Files.isDirectory(path) ? 0500 : 0400));
        }
        return root;
    }

    private String name() {
        int length = small ? 1 + random.nextInt(28) : LENGTHS[random.nextInt(LENGTHS.length)];
        StringBuilder name = new StringBuilder();
        while (FileNames.encode(name.toString()).length < length) {
            name.append(pick(LETTERS));
        }
        return name.toString();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
