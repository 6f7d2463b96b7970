package dev.gcscache.goals.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gcscache.text.ConfigException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
    private static final Path BUILT_IN = Path.of("src/main/resources/META-INF/gcs-cache/rules");
    private static final String COMPILER = "org.apache.maven.plugins:maven-compiler-plugin";

    @TempDir
    Path top;

    private Rules read(byte[] bytes) throws IOException {
        Files.createDirectories(top.resolve(".mvn"));
        Files.write(top.resolve(Rules.FILE), bytes);
        return Rules.read(top);
    }

    private Rules read(String rule) throws IOException {
        return read(("{\"rules\": [\n" + rule.replace('\'', '"') + "\n]}").getBytes(UTF_8));
    }

    @Test
    void aUsersRuleAddsToTheBuiltInOneOrTurnsOneExecutionOff() throws IOException {
        Rules rules = read("{'plugin': 'maven-compiler-plugin', 'goals': 'compile', 'inputs': './extra'}, {'plugin': '"
                + COMPILER + "', 'execution': 'odd', 'cache': false}");
        assertThat(rules.find(COMPILER, "compile", "default").orElseThrow().texts(Role.INPUTS))
                .containsExactly("compileSourceRoots", "./extra");
        assertThat(rules.find(COMPILER, "testCompile", "default").orElseThrow().isCached())
                .isTrue();
        assertThat(rules.find(COMPILER, "compile", "odd").orElseThrow().isCached())
                .isFalse();
        assertThat(rules.find("org.apache.maven.plugins:maven-jar-plugin", "jar", "default"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'plugin': 'a', 'goals': 'b', 'input': 'c'}            | Write inputs.
            {'plugin': 'a', 'goals': 'b' 'inputs': 'c'}            | Check the commas
            {'plugin': 'g:a:1.0', 'goals': 'b'}                    | without a version
            {'goals': 'b'}                                         | lacks its plugin
            {'plugin': 'a'}                                        | lacks its goals
            {'plugin': 'a', 'cache': 'false'}                      | without quotes
            {'plugin': 'a', 'goals': [1]}                          | Write it in double quotes
            {'plugin': 'a', 'goals': 'b', 'environment': 'os'}     | Use one of: jdk
            {'plugin': 'a', 'goals': 'b', 'unless': [{'has': 'x'}]} | needs value or file
            """)
    void aMistakeIsToldWithItsLineAndItsRemedy(String rule, String remedy) {
        assertThatThrownBy(() -> read(rule))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith(".mvn/gcs-cache.json, line 2: ")
                .hasMessageContaining(remedy);
    }

    private static List<String> check(Rules rules) {
        return rules.check(() -> Map.of(
                COMPILER,
                new Misfit.Plugin(new TreeSet<>(Set.of("compile")), new TreeSet<>(Set.of("default-compile")))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            "'plugin': 'compiler'" | Write maven-compiler-plugin.
            "'plugin': 'maven-compilr-plugin'" | Write maven-compiler-plugin.
            "'plugin': 'org.codehaus.mojo:maven-compiler-plugin'" | Write org.apache.maven.plugins:maven-compiler-plugin.
            "'plugin': 'maven-compiler-plugin', 'goals': 'compiler:compile'" | Write compile.
            "'plugin': 'maven-compiler-plugin', 'execution': 'compile'" | Write default-compile.
            """)
    void whatARuleThatFitsNothingWasMeantForIsNamedAndNotCached(String rule, String remedy) throws IOException {
        Rules rules = read("{" + rule + ", 'cache': false}");

        assertThat(check(rules)).singleElement().asString().contains("line 2: the rule fits no execution", remedy);
        assertThat(rules.find(COMPILER, "compile", "default-compile")
                        .orElseThrow()
                        .isCached())
                .isFalse();
    }

    @Test
    void aRuleThatIsNearNothingIsNamedAndTurnsNothingOff() throws IOException {
        Rules rules = read(
                "{'plugin': 'jooq', 'cache': false}, {'plugin': 'maven-compiler-plugin', 'execution': 'java21', 'cache': false},"
                        + "{'plugin': 'maven-compiler-plugin', 'goals': 'testCompile', 'execution': 'default-cli', 'inputs': './a'}");

        assertThat(check(rules))
                .satisfiesExactly(
                        message -> assertThat(message).contains("no pom names the plugin", "jooq"),
                        message -> assertThat(message).endsWith("Its executions are default-compile."));
        assertThat(rules.find(COMPILER, "compile", "default-compile")
                        .orElseThrow()
                        .isCached())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void theFileMayBeSavedAsEditorsDo(String charset) throws IOException {
        String text = "\uFEFF{\"rules\": [\r\n{\"plugin\": \"a\", \"goals\": \"b\", \"inputs\": \"./é\"}]}\r\n";
        assertThat(read(text.getBytes(charset))
                        .find("g:a", "b", "c")
                        .orElseThrow()
                        .texts(Role.INPUTS))
                .containsExactly("./é");
    }

    @Test
    void theSchemaHasTheFieldsThatTheReaderKnows() throws IOException {
        JsonNode rule = new ObjectMapper()
                .readTree(new File("docs/rules.schema.json"))
                .at("/properties/rules/items/properties");
        assertThat(rule.fieldNames()).toIterable().containsExactlyInAnyOrderElementsOf(RuleFile.FIELDS);
        assertThat(rule.path("environment").findValue("enum"))
                .extracting(JsonNode::asText)
                .containsExactlyElementsOf(Rule.ENVIRONMENTS);
    }

    @Test
    void theManualsExamplesCanBeRead() throws IOException {
        assertThat(Pattern.compile("(?s)```json\\R(.*?)```")
                        .matcher(Files.readString(Path.of("docs/rules.md")))
                        .results())
                .isNotEmpty()
                .allSatisfy(block -> assertThat(RuleFile.parse(block.group(1).getBytes(UTF_8), Rules.FILE))
                        .isNotEmpty());
    }

    @Test
    void aScriptIsCachedAsWithARuleOfTheUsersUnlessItIsTyped() {
        Rules rules = Rules.read(Path.of("absent"));
        String exec = "org.codehaus.mojo:exec-maven-plugin";

        assertThat(rules.find(exec, "java", "generate")).get().matches(rule -> !rule.isBuiltIn());
        assertThat(rules.find(exec, "java", "default-cli")).isEmpty();
    }

    @Test
    void theManualListsTheBuiltInRules() throws IOException {
        List<String> rows = new ArrayList<>();
        for (File file : BUILT_IN.toFile().listFiles()) {
            List<RuleFile.Scoped> rules = RuleFile.parse(Files.readAllBytes(file.toPath()), "");
            assertThat(rules)
                    .allMatch(rule -> file.getName().equals(rule.plugin().replace(':', '.') + ".json"));
            rows.add("| `" + rules.get(0).plugin() + "` | "
                    + rules.stream()
                            .flatMap(rule -> rule.goals().stream())
                            .distinct()
                            .map(goal -> "`" + goal + "`")
                            .collect(Collectors.joining(", "))
                    + " |");
        }
        assertThat(Files.readAllLines(Path.of("docs/rules.md")).stream()
                        .filter(line -> line.matches("\\| `[\\w.]+:[\\w-]+` \\|.*"))
                        .map(line -> line.replaceFirst("[^|]*\\|$", "").strip()))
                .containsExactlyInAnyOrderElementsOf(rows);
    }
}
