package dev.gcscache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual shows only XML that a scenario runs. */
class DocsSnippetsTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```xml\\R(.*?)```");

    private static List<Path> files(String folder, String ending) throws IOException {
        try (Stream<Path> paths = Files.walk(Path.of(folder))) {
            return paths.filter(path -> path.toString().endsWith(ending))
                    .sorted()
                    .toList();
        }
    }

    private static String squeezed(String xml) {
        return xml.replaceAll("\\s+", " ").replace("> <", "><").strip();
    }

    static Stream<Arguments> blocks() throws IOException {
        List<Arguments> blocks = new ArrayList<>();
        for (Path page : Stream.concat(Stream.of(Path.of("README.md")), files("docs", ".md").stream())
                .toList()) {
            BLOCK.matcher(Files.readString(page))
                    .results()
                    .forEach(block -> blocks.add(Arguments.of(page, block.group(1))));
        }
        return blocks.stream();
    }

    @ParameterizedTest(name = "{0}, block {index}")
    @MethodSource("blocks")
    void everyXmlBlockIsPartOfAScenario(Path page, String block) throws IOException {
        List<String> run = new ArrayList<>();
        for (Path scenario : files("src/it", "verify.groovy")) {
            for (Path file : files(scenario.getParent().toString(), ".xml")) {
                run.add(squeezed(Files.readString(file).replace("@project.version@", "1.2.0")));
            }
        }

        assertThat(run)
                .withFailMessage("No project in src/it holds this block of %s:%n%s", page, block)
                .anyMatch(xml -> xml.contains(squeezed(block)));
    }
}
