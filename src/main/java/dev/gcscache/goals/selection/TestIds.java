package dev.gcscache.goals.selection;

import dev.gcscache.files.Walker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The list of the tests that ran, which GraalVM's plugin has JUnit write for each JVM. That plugin reads all files whose names begin
 * alike, so each class can have one of its own.
 */
final class TestIds {

    static final String PREFIX = "junit-platform-unique-ids-";

    private static final Pattern CLASS = Pattern.compile("\\[engine:[^/]*/\\[\\w+:([^\\]$]+)");

    private TestIds() {}

    /** For a file or a folder that the run has made. A list that names anything but the {@code classes} stays as it is. */
    static void divide(Path made, Set<String> classes) throws IOException {
        if (Files.isDirectory(made) && made.endsWith("test-ids")) {
            for (String name : Walker.names(made)) {
                divide(made.resolve(name), classes);
            }
        } else if (String.valueOf(made.getFileName()).matches(PREFIX + "-?\\d+\\.txt") && Files.isRegularFile(made)) {
            Map<String, List<String>> ids =
                    Files.readAllLines(made).stream().collect(Collectors.groupingBy(TestIds::classOf));
            if (classes.containsAll(ids.keySet())) {
                for (Map.Entry<String, List<String>> type : ids.entrySet()) {
                    Files.write(
                            made.resolveSibling(PREFIX + type.getKey() + ".txt"),
                            type.getValue(),
                            StandardOpenOption.CREATE,
                            StandardOpenOption.APPEND);
                }
                Files.delete(made);
            }
        }
    }

    private static String classOf(String id) {
        Matcher type = CLASS.matcher(id);
        return type.lookingAt() ? type.group(1) : "";
    }
}
