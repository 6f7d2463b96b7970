package dev.gcscache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.fake.GoogleTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocsPagesTest {
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
            return Stream.concat(
                    Stream.of(Path.of("README.md")),
                    docs.filter(path -> path.toString().endsWith(".md")).toList().stream());
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAPageAndItsHeading(Path page) throws IOException {
        for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^a-z0-9 -]", "")
                                        .strip()
                                        .replace(' ', '-')))
                        .contains(link.group(2));
            }
        }
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        assertThat(LINK.matcher(Files.readString(Path.of("README.md")))
                        .results()
                        .map(link -> Path.of(link.group(1))))
                .containsAll(pages().skip(1).toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void actionlintAcceptsEachWorkflow(int number, @TempDir Path temp) throws Exception {
        Assumptions.assumeTrue(GoogleTools.installed("actionlint"), "actionlint is not installed");
        String workflow = Files.readString(Path.of("docs/github-actions.md"))
                .split("```yaml\\R", -1)[number]
                .replaceFirst("(?s)```.*", "");
        Process lint = new ProcessBuilder(
                        "actionlint",
                        Files.writeString(temp.resolve("build.yml"), workflow).toString())
                .redirectErrorStream(true)
                .start();
        assertThat(lint.getInputStream()).isEmpty();
        assertThat(lint.waitFor()).isZero();
    }
}
