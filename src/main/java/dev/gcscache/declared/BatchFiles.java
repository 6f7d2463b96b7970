package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.gcscache.files.restore.Deleter;
import dev.gcscache.machine.TempFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A command of several lines for cmd.exe, which takes only one line as an argument. The lines share one shell, and the
 * first that fails ends it. Each has a file of its own, because a batch file never resumes after it has started another
 * without {@code call}, and npm and mvn are batch files.
 */
final class BatchFiles implements Closeable {
    private static final String FOLDER = "GCS_CACHE_LINES";
    private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7f]+");

    private final Map<String, String> variables = new HashMap<>();
    private final Path folder = TempFiles.folder();
    private int files;

    BatchFiles() throws IOException {}

    /** Writes the files, and returns the one line that runs them. */
    String write(String command) throws IOException {
        variables.put(FOLDER, folder.toString());
        StringBuilder all = new StringBuilder("@echo off\r\n");
        for (String statement : statements(command)) {
            all.append("call ").append(file(statement)).append("\r\nif %errorlevel% neq 0 exit %errorlevel%\r\n");
        }
        return file(all.toString());
    }

    /** What the files need in their environment. */
    Map<String, String> variables() {
        return variables;
    }

    /** A block in parentheses stays together, and so does a line that a caret continues. */
    private static List<String> statements(String command) {
        List<String> statements = new ArrayList<>();
        StringBuilder statement = new StringBuilder();
        int depth = 0;
        for (String line : command.lines().map(String::strip).toList()) {
            // The indentation is all that separates a continued line's first word from the word before the caret.
            statement.append(statement.isEmpty() ? "" : " ").append(line).append("\r\n");
            depth += (line.endsWith("(") ? 1 : 0) - (line.startsWith(")") ? 1 : 0);
            if (depth <= 0 && !line.endsWith("^")) {
                statements.add(statement.toString());
                statement.setLength(0);
                depth = 0;
            }
        }
        statements.add(statement.toString());
        statements.removeIf(String::isBlank);
        return statements;
    }

    /** A batch file is read in the console's code page, but variables are Unicode. */
    private String file(String text) throws IOException {
        String ascii = NOT_ASCII.matcher(text).replaceAll(found -> {
            String name = "GCS_CACHE_TEXT_" + variables.size();
            variables.put(name, found.group());
            return "%" + name + "%";
        });
        Path file = folder.resolve(files++ + ".cmd");
        Files.writeString(file, ascii, US_ASCII);
        return "\"%" + FOLDER + "%\\" + file.getFileName() + "\"";
    }

    @Override
    public void close() {
        try {
            Deleter.delete(folder);
        } catch (IOException held) {
            // A few temporary files are no reason to fail a command that has run.
        }
    }
}
