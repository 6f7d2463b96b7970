package dev.gcscache.declared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.entry.Effect;
import dev.gcscache.machine.IoConsumer;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What tells the results of executions apart. */
class ExecutionKeyTest extends TwoProjects {
    private static Arguments change(String name, IoConsumer<FakeProject> change) {
        return Arguments.of(name, change);
    }

    static Stream<Arguments> changes() {
        return Stream.of(
                change("gen@one: option", project -> project.configure("one", "option", "b")),
                change("gen@one: plugin version", project -> project.plugin = "2.0"),
                change("gen@one: plugin dependencies", project -> project.pluginDependencies = "c:d:1"),
                change("gen@one: -Dgreeting", project -> project.properties.put("greeting", "hi")),
                change("gen@one: module classes", project -> project.machine.write("target/classes/A.class", "")),
                change("dependencies", project -> project.dependencies = "a:b:2"),
                change("gen@one: spec", project -> project.machine.write("api.yaml", "edited")),
                change("gen@one: arguments", project -> project.machine.write("tools/make.sh", "edited")),
                change(
                        "gen@one: arguments",
                        project ->
                                project.machine.path("tools/make.sh").toFile().setExecutable(true)),
                change("gen@one: arguments", project -> project.machine.write("my.cfg", "edited")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("changes")
    void aChangeIsAMissThatNamesItUnlessItIsIgnored(String name, IoConsumer<FakeProject> change) throws IOException {
        onBoth(project -> project.configure("one", "spec", "file:@/api.yaml")
                .configure("one", "workingDirectory", "@/tools")
                .configure("one", "arguments", "make.sh --config=my.cfg -I@/out ~/.m2/repository/a ~/bin")
                .machine
                .write("api.yaml", "")
                .write("tools/make.sh", "")
                .write("my.cfg", ""));
        first.build();
        assertThat(second.build()).contains("hit, restored");
        change.accept(second);

        second.machine.set("checksumIgnores", name.replace("gen@one: ", "gen:"));
        assertThat(second.build()).contains("hit, up to date");
        second.machine.set("checksumIgnores");
        assertThat(second.build()).contains("miss, " + name + " changed;", "stored");
        assertThat(second.ran).containsExactly("one");
    }

    @ParameterizedTest
    @CsvSource({
        "command, such as 'gen@one: parameter'",
        "other@one: option, names no execution",
        "gen@one: opton, Write option",
        "gen: zzz, Use one of"
    })
    void anIgnoredNameMustExist(String name, String advice) {
        first.machine.set("checksumIgnores", name);
        assertThatThrownBy(first::build)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("checksumIgnores", advice);
        assertThat(first.ran).isEmpty();
    }

    @Test
    void aNamedFileThatIsCachedIsNoInput() throws IOException {
        first.configure("one", "output", "out/A.java").build();
        assertThat(first.build()).contains("hit, up to date");
    }

    @Test
    void onlyHashesOfTheConfigurationAreKept() throws IOException {
        first.configure("one", "login", "swordfish").build();
        assertThat(new String(store.get("shop/metadata/main/deps.json"), UTF_8))
                .contains("gen@one: login")
                .doesNotContain("swordfish");
    }

    @Test
    void aVersionFromStoreFsOrACommandIsAMiss() throws IOException {
        second.machine.write("out/A.java", "old").store();
        assertThat(second.build()).contains("miss, its version was not stored from these executions");
        onBoth(project -> project.machine.set("checksumValue", "2"));
        first.machine.set("cacheableCommand", "touch out").cached();
        assertThat(second.build()).contains("miss, ");
        assertThat(second.ran).containsExactly("one");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCoordinatesCountOnlyForWorkThatAttachesAnArtifact(boolean attaches) throws IOException {
        onBoth(both -> both.also(project -> project.additions.add(
                project.effect(attaches ? Effect.Kind.ARTIFACT : Effect.Kind.SOURCES, "@/out/A.java", "docs"))));
        first.build();
        second.version = "2.0";

        assertThat(second.build()).contains(attaches ? "miss, coordinates changed" : "hit, restored");
    }

    @Test
    void aPropertyAndAParameterReachTheStoreOnlyAsSlowHashes() throws IOException {
        onBoth(project ->
                project.configure("one", "option", "493817").properties.put("pin", "493817"));
        first.build();

        assertThat(new String(store.get("shop/metadata/main/deps.json"), UTF_8))
                .contains("\"gen@one: -Dpin\": \"slow-", "\"gen@one: option\": \"slow-")
                .doesNotContain(
                        Hashes.sha256(String.join("\0", "run", "493817", "").getBytes(UTF_8))
                                .substring(0, 12));
        assertThat(second.build()).contains("hit");
        second.properties.put("pin", "493818");
        assertThat(second.build()).contains("miss, gen@one: -Dpin changed");
    }
}
