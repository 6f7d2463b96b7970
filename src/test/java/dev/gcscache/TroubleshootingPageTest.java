package dev.gcscache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each message in the first column of docs/troubleshooting.md is one that the plugin has. */
class TroubleshootingPageTest {
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`");
    private static final List<String> SOURCES = new ArrayList<>();

    /** Without comments, and with literals that follow each other joined. */
    @BeforeAll
    static void read() throws IOException {
        for (String folder : List.of("src/main", "src/agent")) {
            try (Stream<Path> files = Files.walk(Path.of(folder))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    SOURCES.add(Files.readString(file)
                            .replaceAll("(?m)^\\s*(/\\*|\\*|//).*", "")
                            .replaceAll("\"\\s*\\+\\s*\"", ""));
                }
            }
        }
    }

    static Stream<String> messages() throws IOException {
        return Files.readAllLines(Path.of("docs/troubleshooting.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(line ->
                        QUOTED.matcher(line.substring(0, line.indexOf('|', 1))).results())
                .map(quoted -> quoted.group(1));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void theMessageOccursInTheSource(String message) {
        // The log puts these words before each cache's own reason.
        Pattern text = Pattern.compile(Pattern.quote(message)
                .replace("not stored, because ", "\\E(not stored, because |\")\\Q")
                .replace("…", "\\E.*\\Q"));

        assertThat(SOURCES)
                .withFailMessage("No source has the message: %s", message)
                .anyMatch(text.asPredicate());
    }
}
