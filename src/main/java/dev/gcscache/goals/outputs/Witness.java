package dev.gcscache.goals.outputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.HiddenFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A hidden folder that lies in the build directory while a goal runs. Whoever deletes that directory deletes it too, and so does any
 * other build of the module.
 */
public record Witness(Path folder, boolean madeBuildDirectory) {
    private static final String ALL = HiddenFolders.name("running");

    static Witness placeIn(Path buildDirectory) throws IOException {
        boolean absent = !Files.exists(buildDirectory);
        String name = Long.toHexString(ThreadLocalRandom.current().nextLong());
        return new Witness(Files.createDirectories(buildDirectory.resolve(ALL).resolve(name)), absent);
    }

    /** Tells the goals that other builds run there that they are not alone. */
    public static void disturb(Path buildDirectory) {
        if (Files.exists(buildDirectory.resolve(ALL))) {
            OutputAreas.discard(buildDirectory.resolve(ALL));
        }
    }

    boolean isThere() {
        return Files.exists(folder);
    }

    void remove() {
        OutputAreas.discard(folder);
        try {
            Path all = requireNonNull(folder.getParent());
            Files.delete(all);
            if (madeBuildDirectory) {
                Files.delete(requireNonNull(all.getParent()));
            }
        } catch (IOException notEmpty) {
            // It holds the goal's files.
        }
    }
}
