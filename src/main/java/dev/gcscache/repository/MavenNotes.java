package dev.gcscache.repository;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The records that Maven keeps beside the files of the local repository. */
final class MavenNotes {
    /** What Maven notes in place of a repository for a file that it has installed. */
    static final String INSTALLED = "";

    /** Stands beside the repositories of a restored file, for which they have not vouched. */
    static final String RESTORED = "(restored)";

    private static final String SOURCES = "_remote.repositories";

    private MavenNotes() {}

    /** The repositories from which Maven says it has the file. */
    static Set<String> sourcesOf(Path file) throws IOException {
        Properties notes = new Properties();
        try (InputStream in = Files.newInputStream(file.resolveSibling(SOURCES))) {
            notes.load(in);
        } catch (NoSuchFileException | IllegalArgumentException unknown) {
            return Set.of();
        }
        String prefix = file.getFileName() + ">";
        return notes.stringPropertyNames().stream()
                .filter(note -> note.startsWith(prefix))
                .map(note -> note.substring(prefix.length()))
                .collect(Collectors.toSet());
    }

    /** Has Maven look for the file in its repositories unless one of these is among them. With no note, any will do. */
    static void markRestored(Path file, Set<String> sources) throws IOException {
        if (!sources.isEmpty()) {
            Properties note = new Properties();
            Stream.concat(sources.stream(), Stream.of(RESTORED))
                    .forEach(source -> note.setProperty(file.getFileName() + ">" + source, ""));
            append(file.resolveSibling(SOURCES), note);
        }
    }

    /**
     * Has Maven fetch a list of versions as if it were missing. A list without a note counts as very old, which the update
     * policy {@code never} accepts, but the time 0 means that it was never fetched.
     */
    static void markUnfetched(Path list) throws IOException {
        Properties note = new Properties();
        note.setProperty(list.getFileName() + ".lastUpdated", "0");
        append(list.resolveSibling("resolver-status.properties"), note);
    }

    private static void append(Path notes, Properties note) throws IOException {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        note.store(lines, null);
        // Appended, since the file has other notes too, and the last line for a name counts.
        Files.writeString(
                notes, "\n" + lines.toString(ISO_8859_1), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
}
