package dev.gcscache.goals.tests;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.outputs.OutputSurvey;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * JaCoCo's data file, to which several executions append. Each keeps what it has added in a file of its own, which is part of
 * its result, and a hit appends that again.
 */
public record Coverage(Path file, Path share, boolean appends) {
    public static Optional<Coverage> of(RuleItems items) {
        JvmSettings fork = new JvmSettings(items);
        Path share = items.goal()
                .layout()
                .buildDirectory()
                .resolve(OutputSurvey.coverageShareOf(items.goal().id()));
        return fork.coverageFile().map(file -> new Coverage(file, share, fork.appendsCoverage()));
    }

    long length() throws IOException {
        return appends && Files.exists(file) ? Files.size(file) : 0;
    }

    void cutTo(long length) throws IOException {
        if (Files.exists(file)) {
            try (FileChannel data = FileChannel.open(file, StandardOpenOption.WRITE)) {
                data.truncate(length);
            }
        }
    }

    /** Call after the run, with the length before it. */
    void keepShare(long from) throws IOException {
        if (Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                in.skipNBytes(from);
                Files.copy(in, share, StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    public void replay() throws IOException {
        if (Files.isRegularFile(share, NOFOLLOW_LINKS)) {
            Files.createDirectories(requireNonNull(file.getParent()));
            try (OutputStream out = Files.newOutputStream(
                    file,
                    StandardOpenOption.CREATE,
                    appends ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING)) {
                Files.copy(share, out);
            }
        }
    }
}
